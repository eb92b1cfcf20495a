// The job file: the device, the rule sets, the user's own rules and every choice, in one file.

import { isUntouched } from "../device/document.js";
import { send, showFailure } from "./api.js";
import { readUpload, saveFile } from "./files.js";
import { problemsText } from "./problems.js";
import { change, isSaved, keepLetterhead, markSaved, state } from "./store.js";
import { markTicksSaved, setTicks, ticksOf, unsavedTicks } from "./ticks.js";

export const isJobFile = (file) => /\.rfjob$/i.test(file.name);

export function saveJob() {
  const { device, rules, asOf, evidence, own: { name, text, used }, letterhead, choices } = state;
  const job = { format: 1, device, rules, asOf, evidence, own: { name, text, used }, letterhead, choices };
  const stem = device.shared.name?.match(/[\p{L}\p{N}]+/gu)?.join("-").slice(0, 80) ?? "job";
  saveFile(`${stem}.rfjob`, new Blob([JSON.stringify(job, null, 1)]));
  markSaved("device", "own");
  markTicksSaved();
}

export async function openJob(file) {
  const upload = await readUpload(file);
  if (!upload) return;
  const { job, problems } = await send("page/job", { file: upload });
  if (problems) return showFailure(problemsText(problems));
  // Undo does not bring ticks back, so those that are in no file stay.
  const unsaved = unsavedTicks();
  change(() => {
    Object.assign(state, job, { own: { ...state.own, ...job.own } });
    markTicksSaved();
    for (const [key, ticks] of unsaved) setTicks(key, [...new Set([...ticksOf(key), ...ticks])]);
  }, { rebuild: true });
  keepLetterhead(job.letterhead);
  markSaved("device", "own");
  location.hash = "device";
}

export const hasUnsavedWork = () => (!isUntouched(state.device) && !isSaved("device"))
  || (state.own.text.trim() !== "" && !isSaved("own"))
  || unsavedTicks().length > 0;
