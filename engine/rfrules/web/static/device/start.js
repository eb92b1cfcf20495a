// The Device view: its parts, and the toolbar above them.

import { $ } from "../shared/dom.js";
import { saveJob } from "../shared/job.js";
import { replaceDevice } from "../shared/store.js";
import { startBounds } from "./bounds.js";
import { blankDevice } from "./document.js";
import { startDownloads } from "./downloads.js";
import { startGrid } from "./grid.js";
import { startGroups } from "./groups.js";
import { pasteTable, startImporter } from "./importer.js";
import { startLive } from "./live.js";
import { startSettings } from "./settings.js";

function takePaste(event) {
  const text = event.clipboardData.getData("text");
  const isTable = text.trim().includes("\n");
  if (!isTable || !$("grid").checkVisibility() || document.querySelector("dialog[open]")) return;
  event.preventDefault();
  pasteTable(text);
}

export function startDevice() {
  for (const startPart of [startSettings, startGrid, startGroups, startImporter, startBounds, startLive, startDownloads]) {
    startPart();
  }
  $("new").onclick = () => replaceDevice(blankDevice());
  $("save-job").onclick = saveJob;
  addEventListener("paste", takePaste);
}
