// Binds the editor to Streamlit. This runs again on the same element whenever `data` changes.
import { Editor } from "./editor.js";

export default function mount({ parentElement, data, setStateValue }) {
  const root = parentElement.querySelector(".gdd-picture");
  root.style.setProperty("--picture-height", data.height);
  const editor = root.picture ?? new Editor(root);
  editor.send = (strokes) => setStateValue("strokes", strokes);
  editor.receive(data.picture);
}
