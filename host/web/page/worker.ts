// Runs the C++, and answers each request in turn.
import create, { type SimulatorModule } from "simulator-module";

import type { Kind, Reply, ToWorker } from "./protocol";
import { messageOf } from "./work";

function start(module: WebAssembly.Module): Promise<SimulatorModule> {
  return new Promise((resolve, reject) => {
    create({
      instantiateWasm(imports, receive) {
        WebAssembly.instantiate(module, imports).then(receive).catch(reject);
      },
      // The warnings that the C++ prints are in its answers too.
      printErr: console.warn,
    }).then(resolve, reject);
  });
}

function ask(simulator: SimulatorModule, kind: Kind, request: unknown): Reply {
  const json = JSON.stringify(request, (_, value: unknown) =>
    typeof value === "string" ? value.toWellFormed() : value,
  );
  const texts = [simulator.stringToNewUTF8(kind), simulator.stringToNewUTF8(json)] as const;
  const reply = JSON.parse(simulator.UTF8ToString(simulator._rasterlab_ask(...texts))) as Reply;
  for (const text of texts) simulator._free(text);
  if (!("answer" in reply)) return reply;
  const first = simulator._rasterlab_bytes();
  const bytes = simulator.HEAPU8.buffer.slice(first, first + simulator._rasterlab_byte_count());
  return { answer: reply.answer, bytes };
}

let started: Promise<SimulatorModule>;

self.onmessage = async ({ data }: MessageEvent<ToWorker>): Promise<void> => {
  if ("module" in data) {
    started = start(data.module);
    return;
  }
  try {
    const reply = ask(await started, data.kind, data.request);
    self.postMessage(reply, { transfer: "bytes" in reply ? [reply.bytes] : [] });
  } catch (error) {
    self.postMessage({ crash: messageOf(error) } satisfies Reply);
  }
};
