// The browser's side of keeping a tab's work: it holds the secret, and asks again after a break.

const MOST_SECRETS = 8; // tabs that open together are each given one

function remember(cookie, secret) {
  const held = document.cookie.match(`(?:^|; )${cookie}=([^;]*)`)?.[1].split(".") ?? [];
  if (held.includes(secret)) return;
  const value = [secret, ...held].slice(0, MOST_SECRETS).join(".");
  document.cookie = `${cookie}=${value}; path=/; SameSite=Strict`;
}

export default function ({ data, setTriggerValue }) {
  remember(data.cookie, data.secret);
  // A server that has forgotten the session knows none of the page's buttons until it is redrawn.
  const state = "data-test-connection-state";
  const watcher = new MutationObserver((changes) => {
    if (changes[0].target.getAttribute(state) === "CONNECTED") setTriggerValue("back", true);
  });
  const app = document.querySelector(`[${state}]`);
  if (app) watcher.observe(app, { attributeFilter: [state] });
  return () => watcher.disconnect();
}
