// Files on the user's side: choosing, reading and saving them.

import { showFailure } from "./api.js";
import { $, h } from "./dom.js";
import { known } from "./store.js";

export function chooseFile(accept, use) {
  const input = $("file");
  input.accept = accept;
  input.value = "";
  input.onchange = () => input.files[0] && use(input.files[0]);
  input.click();
}

/** The file as the API takes it, or nothing if it cannot be sent. */
export function readUpload(file) {
  const refuse = (cause) => showFailure(`${file.name}: ${cause}.`);
  showFailure(null);
  if (file.size > known.largest_bytes) {
    return refuse(`the file is larger than ${known.largest_bytes / 1e6} MB`);
  }
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: reader.result.split(",")[1] ?? "" });
    reader.onerror = () => resolve(refuse("the file cannot be read"));
    reader.readAsDataURL(file);
  });
}

/** The text of a file, to tell what kind it is. */
export const peek = (file) => file.slice(0, known.largest_bytes).text().catch(() => "");

export function saveFile(name, blob) {
  const url = URL.createObjectURL(blob);
  h("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
