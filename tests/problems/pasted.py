"""Functions as people paste them: for each, its NumPy form and its spellings. n is 8."""

# ruff: noqa: E501

import numpy as np
from numpy import cos, exp, pi, sin, sqrt

N = 8
I = np.arange(1, N + 1)  # noqa: E741


def rosenbrock(x):
    return np.sum(100 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[:-1]) ** 2)


def rastrigin(x):
    return 10 * N + np.sum(x**2 - 10 * cos(2 * pi * x))


def ackley(x):
    return -20 * exp(-0.2 * sqrt(np.mean(x**2))) - exp(np.mean(cos(2 * pi * x))) + 20 + np.e


def griewank(x):
    return 1 + x @ x / 4000 - np.prod(cos(x / sqrt(I)))


def schwefel(x):
    return np.sum(np.cumsum(x) ** 2)


def dixon_price(x):
    return (x[0] - 1) ** 2 + np.sum(I[1:] * (2 * x[1:] ** 2 - x[:-1]) ** 2)


def levy(x):
    w = 1 + (x - 1) / 4
    middle = np.sum((w[:-1] - 1) ** 2 * (1 + 10 * sin(pi * w[:-1] + 1) ** 2))
    return sin(pi * w[0]) ** 2 + middle + (w[-1] - 1) ** 2 * (1 + sin(2 * pi * w[-1]) ** 2)


def powell(x):
    a, b, c, d = x.reshape(-1, 4).T
    return np.sum((a + 10 * b) ** 2 + 5 * (c - d) ** 2 + (b - 2 * c) ** 4 + 10 * (a - d) ** 4)


def zakharov(x):
    return x @ x + (0.5 * I @ x) ** 2 + (0.5 * I @ x) ** 4


def trid(x):
    return np.sum((x - 1) ** 2) - x[1:] @ x[:-1]


def styblinski_tang(x):
    return np.sum(x**4 - 16 * x**2 + 5 * x) / 2


def elliptic(x):
    return 1e6 ** ((I - 1) / (N - 1)) @ x**2


def michalewicz(x):
    return -np.sum(sin(x) * sin(I * x**2 / pi) ** 4)


def pairs(x):
    return np.sum((x[:, None] - x) ** 2) / 2


def ring(x):
    return np.sum((x - np.roll(x, 1)) ** 2)


def sphere(x):
    return x @ x


def chain(x):
    return np.sum(np.diff(x) ** 2)


def blocks(x):
    return np.sum(x.reshape(2, 4).sum(axis=1) ** 2)


def grid(x):
    return np.sum(np.diff(x.reshape(2, 4)) ** 2) + np.sum(np.diff(x.reshape(2, 4), axis=0) ** 2)


def spread(x):
    return np.var(x) * N


def quadratic(x):
    return x[:3] @ np.array([[2, -1, 0], [-1, 2, 4], [0, 4, 2]]) @ x[:3] + x[3:] @ x[3:]


SPELLINGS = {
    rosenbrock: [
        "sum_{i=1}^{n-1} (100*(x_{i+1} - x_i^2)^2 + (1 - x_i)^2)",
        r"{\displaystyle f(\mathbf {x} )=\sum _{i=1}^{N-1}[100(x_{i+1}-x_{i}^{2})^{2}+(1-x_{i})^{2}]"
        r"\quad {\mbox{where}}\quad \mathbf {x} =(x_{1},\ldots ,x_{N})\in \mathbb {R} ^{N}.}",
        r"f({\boldsymbol {x}})=\sum _{i=1}^{n-1}\left[100\left(x_{i+1}-x_{i}^{2}\right)^{2}"
        r"+\left(1-x_{i}\right)^{2}\right]",
        "\\begin{equation}\\label{eq:r}\n f_{12}(\\vec x) = \\sum\\limits_{i=1}^{D-1} \\bigl( 100"
        "(x^2_i-x_{i+1})^2 \\\\\n & + (x_i-1)^2 \\bigr),\n\\end{equation}",
        "∑ᵢ₌₁ⁿ⁻¹ [100(xᵢ₊₁ − xᵢ²)² + (1 − xᵢ)²]",
        "sum(100.0*(x[1:]-x[:-1]**2.0)**2.0 + (1-x[:-1])**2.0)",
        'import numpy as np\n\ndef rosen_2d(x: np.ndarray, a=1, b: float = 100) -> float:\n    """It."""'
        "\n    x = np.asarray(x, dtype=float)  # a copy\n    head, tail = x[:-1], x[1:]\n"
        "    return np.sum(b*(tail - head**2)**2 +\n                  (a - head)**2, axis=0)",
        "def f(x):\n\ttotal = 0\n\tfor i in range(len(x) - 1):\n\t\ttotal += 100*(x[i+1] - x[i]**2)**2"
        "\n\t\ttotal += (1 - x[i])**2\n\treturn total",
        "function [y] = rosen(xx)\n%%%%\n% It's a valley\nd = length(xx);\nsum = 0;\nfor ii = 1:(d-1)\n"
        "\txi = xx(ii);\n\txnext = xx(ii+1);\n\tnew = 100*(xnext-xi^2)^2 + (xi-1)^2;\n"
        "\tsum = sum + new;\nend\n\ny = sum;\n\nend",
        "f = @(x) sum(100*(x(2:end) - x(1:end-1).^2).^2 + ...\n (1 - x(1:end-1)).^2);",
        "i = 1:numel(x)-1; sum(100*(x(i+1) - x(i).^2).^2 + (1 - x(i)).^2)",
        "sum(100*(b - a*a)**2 + (1 - a)**2 for a, b in zip(x, x[1:]))",
        "sum {i in 1..n-1} (100*(x[i+1] - x[i]^2)^2 + (1 - x[i])^2)",
        "g(u, v) = 100(v - u^2)^2 + (1 - u)^2\nsum(g(x_i, x_{i+1}), i = 1..n-1)",
        "Sum(100*(x[i+1] - x[i]**2)**2 + (1 - x[i])**2, (i, 0, n-2))",
        r"\min_{x \in \mathbb{R}^n} \sum_{1 \le i < n} 100(x_{i+1} - x_i^2)^2 + \sum_{i<n} (1-x_i)^2",
    ],
    rastrigin: [
        r"f(\mathbf {x} )=An+\sum _{i=1}^{n}\left[x_{i}^{2}-A\cos(2\pi x_{i})\right]"
        r"\quad \text{where } A=10",
        "10d + Σ(x_i^2 - 10cos(2πx_i))",
        r"\sum_{i=1}^D (x_i^2 - 10 \cos 2\pi x_i + 10)",
        "lambda x: 10*len(x) + sum([xi**2 - 10*math.cos(2*math.pi*xi) for xi in x])",
        "10*x.size + (x**2 - 10*np.cos(2*np.pi*x)).sum()",
        "y = 10*size(x,2) + sum(x.^2 - 10*cos(2*pi*x), 2); % Rastrigin",
        "A = 10\nA*n + sum(x_i^2 - A*cos(2*pi*x_i))",
    ],
    ackley: [
        r"f(x) = -a\exp\left(-b\sqrt{\frac{1}{d}\sum_{i=1}^d x_i^2}\right) - \exp\left(\frac1d"
        r"\sum_{i=1}^d\cos(cx_i)\right) + a + \exp(1), \quad a = 20, b = 0.2, c = 2\pi",
        r"-20e^{-0.2\sqrt{D^{-1}\sum_{i=1}^{D}x_i^2}}-e^{D^{-1}\sum_{i=1}^D\cos(2\pi x_i)}+20+e",
        "def ackley(x):\n    n = x.shape[0]\n    sum_sq = np.sum(np.square(x))\n"
        "    term1_a = -20*np.exp(-0.2*np.sqrt(sum_sq/n))\n"
        "    return term1_a - np.exp(np.mean(np.cos(2*np.pi*x))) + 20 + np.e",
        "n = 8\n-20*exp(-0.2*norm(x)/sqrt(n))\n - exp(mean(cos(2*pi*x))) + 20 + exp(1)",
    ],
    griewank: [
        r"1+{\frac {1}{4000}}\sum _{{i=1}}^{n}x_{i}^{2}-\prod _{{i=1}}^{n}\cos \left({\frac {x_{i}}"
        r"{{\sqrt {i}}}}\right)",
        "Σ x_i^2/4000 − Π cos(x_i/√i) + 1",
        "1 + x@x/4000 - np.prod(np.cos(x/np.sqrt(np.arange(1, len(x) + 1))))",
        "1 + x'*x/4000 - prod(cos(x./sqrt(1:length(x))'))",
        "s = 0; p = 1;\nfor i = 1:n, s = s + x(i)^2/4000; p = p*cos(x(i)/sqrt(i)); end\nf = s - p + 1",
        "1 + sum(v*v for v in x)/4000 - math.prod(cos(v/sqrt(i)) for i, v in enumerate(x, start=1))",
    ],
    schwefel: [
        r"\sum_{i=1}^{n}\left(\sum_{j=1}^{i}x_j\right)^2",
        "Σ_i (Σ_{j≤i} x_j)²",
        "np.sum(np.cumsum(x)**2)",
        "sum(np.sum(x[:i+1])**2 for i in range(n))",
        "f = 0;\nfor i = 1:D\n  f = f + sum(x(1:i))^2;\nend",
        "def f(x):\n  outer = 0\n  for i in range(len(x)):\n    inner = 0\n    for j in range(i + 1):\n"
        "      inner += x[j]\n    outer += inner**2\n  return outer",
    ],
    dixon_price: [
        r"(x_1-1)^2+\sum_{i=2}^d i(2x_i^2-x_{i-1})^2",
        "(x[0]-1)**2 + np.sum(np.arange(2, n+1)*(2*x[1:]**2 - x[:-1])**2)",
        "(x(1)-1)^2 + sum((2:n).*(2*x(2:n).^2 - x(1:n-1)).^2)",
    ],
    levy: [
        r"f(\mathbf{x}) = \sin^2(\pi w_1) + \sum_{i=1}^{d-1}(w_i-1)^2\left[1+10\sin^2(\pi w_i+1)\right]"
        r" + (w_d-1)^2\left[1+\sin^2(2\pi w_d)\right], \text{ where } w_i = 1 + \frac{x_i-1}{4},"
        r" \text{ for all } i = 1, \ldots, d",
        "w = 1 + (x - 1)/4\nnp.sin(np.pi*w[0])**2 + np.sum((w[:-1]-1)**2*(1 + 10*np.sin(np.pi*w[:-1]"
        "+1)**2)) + (w[-1]-1)**2*(1 + np.sin(2*np.pi*w[-1])**2)",
        "function y = levy(xx)\nd = length(xx);\nfor ii = 1:d\n w(ii) = 1 + (xx(ii) - 1)/4;\nend\n"
        "term1 = (sin(pi*w(1)))^2;\nterm3 = (w(d)-1)^2 * (1+(sin(2*pi*w(d)))^2);\nsum = 0;\n"
        "for ii = 1:(d-1)\n wi = w(ii);\n sum = sum + (wi-1)^2 * (1+10*(sin(pi*wi+1))^2);\nend\n"
        "y = term1 + sum + term3;",
    ],
    powell: [
        r"\sum_{i=1}^{d/4}\left[(x_{4i-3}+10x_{4i-2})^2+5(x_{4i-1}-x_{4i})^2+(x_{4i-2}-2x_{4i-1})^4"
        r"+10(x_{4i-3}-x_{4i})^4\right]",
        "a, b, c, e = x[::4], x[1::4], x[2::4], x[3::4]\n"
        "return np.sum((a + 10*b)**2 + 5*(c - e)**2 + (b - 2*c)**4 + 10*(a - e)**4)",
        "sum((x[i] + 10*x[i+1])**2 + 5*(x[i+2] - x[i+3])**2 + (x[i+1] - 2*x[i+2])**4"
        " + 10*(x[i] - x[i+3])**4 for i in range(0, n, 4))",
        "k = 1:4:n; sum((x(k)+10*x(k+1)).^2 + 5*(x(k+2)-x(k+3)).^2 + (x(k+1)-2*x(k+2)).^4"
        " + 10*(x(k)-x(k+3)).^4)",
    ],
    zakharov: [
        r"\sum_{i=1}^nx_i^2+\left(\sum_{i=1}^n0.5ix_i\right)^2+\left(\frac12\sum_{i=1}^n ix_i\right)^4",
        "s = 0.5*np.dot(np.arange(1, n+1), x); f = np.sum(x**2) + s**2 + s**4",
    ],
    trid: [
        r"\sum_{i=1}^d (x_i-1)^2 - \sum_{i=2}^d x_ix_{i-1}",
        "sum((x-1).^2) - x(2:end)'*x(1:end-1)",
        "np.sum((x - 1)**2) - x[1:].dot(x[:-1])",
    ],
    styblinski_tang: [
        r"f({\boldsymbol {x}})={\frac {\sum _{i=1}^{n}(x_{i}^{4}-16x_{i}^{2}+5x_{i})}{2}}",
        "½ ∑(𝑥ᵢ⁴ − 16𝑥ᵢ² + 5𝑥ᵢ)",
        "f(x_1, ..., x_n) = 0.5*sum_i=1^n (x_i^4 - 16x_i^2 + 5x_i)",
    ],
    elliptic: [
        r"\sum_{i=1}^{D} \left(10^6\right)^{\frac{i-1}{D-1}} x_i^2",
        "np.sum(1e6**np.linspace(0, 1, len(x)) * x**2)",
        "sum(10.^(6*(0:D-1)/(D-1)).*x.^2)",
    ],
    michalewicz: [
        r"m = 2; -\sum_{i=1}^d \sin(x_i)\sin^{2m}\left(\frac{ix_i^2}{\pi}\right)",
        "maximize sum(sin(x_i) * sin(i*x_i^2/pi)^4, i, 1, n)",
    ],
    pairs: [
        r"\sum_{i<j} (x_i - x_j)^2",
        r"\sum_{1 \leq i < j \leq n} (x_i - x_j)^2",
        r"\sum_{i=1}^{n-1}\sum_{j=i+1}^{n} (x_i - x_j)^2",
        r"\frac{1}{2}\sum_{i,j=1}^n (x_i - x_j)^2",
        r"\frac{1}{2}\sum_{i=1}^n \sum_{\substack{j=1 \\ j \neq i}}^n (x_i - x_j)^2",
        "Σ_i Σ_{j>i} (x_i - x_j)^2",
        "ΣΣ (x_i - x_j)^2 / 2",
        "sum((x[i] - x[j])**2 for i in range(n) for j in range(n) if i < j)",
    ],
    ring: [
        r"\sum_{i=1}^n (x_i - x_{(i \bmod n) + 1})^2",
        "sum((x[i] - x[(i + 1) % n])**2 for i in range(n))",
        "sum((x[i] - x[i-1])**2 for i in range(len(x)))",
        "np.sum((x - np.roll(x, -1))**2)",
        "sum((x - circshift(x, 1)).^2)",
        "(x_1 - x_n)^2 + Σ_{i=2}^n (x_i - x_{i-1})^2",
    ],
    sphere: [
        "x^T x",
        r"\mathbf{x}^\top\mathbf{x}",
        r"x^{T}x",
        "xᵀx",
        r"\|x\|_2^2",
        r"\left\| x \right\|^2",
        "||x||^2",
        "‖x‖²",
        "np.linalg.norm(x)**2",
        "x.T @ x",
        "sum x_i^2",
        r"\sum_1^n x_i^2",
        r"\sum_{i \in \{1, \dots, n\}} x_i^2",
        r"\sum_{i=0}^{n-1} x_i^2",
        "sum(i = 1 to n) x(i)^2",
        "sum(x[i]^2 for i in 1:n)",
        r"\sum_{k=1}^{N} \theta_k^2",
    ],
    chain: [
        "np.sum(np.diff(x)**2)",
        "norm(x(2:end) - x(1:end-1))^2",
        "sum((x[::-1][1:] - x[::-1][:-1])**2)",
        "E = [(0,1), (1,2), (2,3), (3,4), (4,5), (5,6), (6,7)]; sum((x[i]-x[j])**2 for i, j in E)",
    ],
    blocks: [
        r"m = 4; \sum_{k=1}^{n/m} \left(\sum_{j=1}^{m} x_{(k-1)m+j}\right)^2",
        "sum(np.sum(x[4*k:4*k+4])**2 for k in range(n // 4))",
        "sum(x[:n//2])**2 + sum(x[n//2:])**2",
        r"\sum_{i=1}^2 (\sum_{j=1}^4 x_{ij})^2",
    ],
    grid: [
        r"\sum_{i=1}^2\sum_{j=1}^3 (x_{i,j+1} - x_{i,j})^2 + \sum_{j=1}^4 (x_{2,j} - x_{1,j})^2",
        "sum((u[i][j+1] - u[i, j])**2 for i in range(2) for j in range(3))"
        " + sum((u[1][j] - u[0][j])**2 for j in range(4))",
    ],
    spread: [
        r"\sum_i (x_i - \frac{1}{n}\sum_j x_j)^2",
        "np.sum((x - x.mean())**2)",
    ],
    quadratic: [
        "A = [2 -1 0; -1 2 4; 0 4 2]; y = x(1:3); y'*A*y + sum(x(4:end).^2)",
        "A = np.array([[2, -1, 0], [-1, 2, 4], [0, 4, 2]])\nx[:3] @ A @ x[:3] + x[3:] @ x[3:]",
        r"a = [[2,-1,0],[-1,2,4],[0,4,2]]; \sum_{i,j=1}^3 a_{ij}x_ix_j + \sum_{i=4}^n x_i^2",
    ],
}
