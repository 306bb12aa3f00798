// The dialogs that make a link and the files for the native program.
import { zipSync } from "fflate";

import { byId, element, part, setText } from "./dom";
import { hashFor } from "./link";
import { say } from "./messages";
import type { Simulator } from "./simulator";
import { messageOf, type Work } from "./work";

/** Mail and chat programs often cut a longer one. */
const longLinkCharacters = 2000;

function saveFile(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}

async function share(work: Work): Promise<void> {
  const field = byId("link", HTMLInputElement);
  field.value = new URL(await hashFor(work), location.href).href;
  setText(
    part("link-note"),
    field.value.length > longLinkCharacters
      ? `It has ${field.value.length} characters. Some mail and chat programs cut so long a link.`
      : "",
  );
  byId("share-dialog", HTMLDialogElement).showModal();
  field.select();
}

async function copyLink(): Promise<void> {
  const field = byId("link", HTMLInputElement);
  try {
    await navigator.clipboard.writeText(field.value);
    setText(part("link-note"), "Copied.");
  } catch {
    field.select();
    setText(part("link-note"), "The browser would not copy it. Press Ctrl+C, or Cmd+C.");
  }
}

/** With its artwork, if it has any, it is a zip file. */
async function saveProgram({ name, text }: Work, simulator: Simulator): Promise<void> {
  const others = (await simulator.ask("filesNamedIn", { text })).filter((other) => other !== name);
  if (others.length === 0) {
    saveFile(name, text);
    return;
  }
  const files: Record<string, Uint8Array> = { [name]: new TextEncoder().encode(text) };
  for (const other of others) {
    files[other] = new Uint8Array((await simulator.request("file", { name: other })).bytes);
  }
  saveFile(name.replace(/\.dl$/, ".zip"), new Uint8Array(zipSync(files)));
}

async function offerFiles(work: Work, runs: boolean, simulator: Simulator): Promise<void> {
  const machine = runs ? await simulator.ask("machineFile", {}) : undefined;
  part("with-machine").hidden = part("save-machine").hidden = !machine;
  part("without-machine").hidden = !!machine;
  setText(part("command"), machine?.command ?? "");
  part("save-program").onclick = (): void => {
    saveProgram(work, simulator).catch(() => {
      saveFile(work.name, work.text);
    });
  };
  part("save-machine").onclick = (): void => {
    if (machine) saveFile(machine.machineName, machine.machineText);
  };
  byId("download-dialog", HTMLDialogElement).showModal();
}

export function connectSharing(
  simulator: Simulator,
  current: () => { work: Work; runs: boolean },
): void {
  const onClick = (id: string, action: () => Promise<void>): void => {
    part(id).onclick = (): void => {
      action().catch((error: unknown) => {
        say(messageOf(error));
      });
    };
  };
  onClick("share", () => share(current().work));
  onClick("copy-link", copyLink);
  onClick("download", () => offerFiles(current().work, current().runs, simulator));
}
