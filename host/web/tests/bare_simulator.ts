// The page's worker, without the page.
import type { JSHandle, Page } from "@playwright/test";

import type { Kind, Reply, Requests } from "../page/protocol";
import type { Work } from "../page/work";
import type { Outcome } from "./native";

export class BareSimulator {
  private constructor(private readonly worker: JSHandle<Worker>) {}

  static async start(page: Page): Promise<BareSimulator> {
    await page.goto("licenses.txt");
    return new BareSimulator(
      await page.evaluateHandle(async () => {
        const bytes = await (await fetch("simulator.wasm")).arrayBuffer();
        const worker = new Worker("worker.js", { type: "module" });
        worker.postMessage({ module: await WebAssembly.compile(bytes) });
        return worker;
      }),
    );
  }

  async request<K extends Kind>(kind: K, request: Requests[K][0]) {
    const timed = await this.worker.evaluate(
      async (worker, message) => {
        const startMs = performance.now();
        worker.postMessage(message);
        const { data } = await new Promise<MessageEvent<Reply>>(
          (done) => (worker.onmessage = done),
        );
        const ms = performance.now() - startMs;
        if (!("answer" in data)) throw new Error(JSON.stringify(data));
        const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", data.bytes));
        return { answer: data.answer, hash: Array.from(hash), ms };
      },
      { kind, request },
    );
    return {
      ...timed,
      answer: timed.answer as Requests[K][1],
      hash: Buffer.from(timed.hash).toString("hex"),
    };
  }

  async ask<K extends Kind>(kind: K, request: Requests[K][0]) {
    return (await this.request(kind, request)).answer;
  }

  async load(work: Work) {
    const { machine, diagnostics } = await this.ask("load", { work });
    if (!machine) throw new Error(diagnostics[0]?.whole);
    return machine;
  }

  async outcome(work: Work, frame: number): Promise<Outcome> {
    await this.load(work);
    const { answer, hash } = await this.request("runToFrame", { frame });
    return { report: answer.report, width: answer.picture.width, pixelHash: hash };
  }
}
