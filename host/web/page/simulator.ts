import type { Kind, Reply, Requests, ToWorker } from "./protocol";
import { Refusal } from "./work";

/** The worker is gone, and with it the machine that ran. The next request starts a new one. */
export class Stopped extends Error {}

/** It was stopped on purpose, for newer work. */
export class Superseded extends Stopped {}

export interface Answer<K extends Kind> {
  answer: Requests[K][1];
  bytes: ArrayBuffer;
}

export async function fetchModule(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("simulator.wasm", import.meta.url));
  if (!response.ok) throw new Error(`simulator.wasm: status ${response.status}`);
  // Not as a stream, for which the server would have to know the type of the file.
  return WebAssembly.compile(await response.arrayBuffer());
}

/** The C++ in a worker, which is ended if it crashes or takes too long over one request. */
export class Simulator {
  private worker: Worker | undefined;
  private waiting: { settle(reply: Reply): void; reject(error: Error): void }[] = [];
  private busySinceMs = 0;
  private watchdog: number | undefined;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly patienceSeconds: number,
  ) {}

  /** How long the request in hand has taken so far. */
  get busySeconds(): number {
    return this.waiting.length === 0 ? 0 : (performance.now() - this.busySinceMs) / 1000;
  }

  /** Fails with a Refusal, or with Stopped. */
  request<K extends Kind>(kind: K, request: Requests[K][0]): Promise<Answer<K>> {
    return new Promise((resolve, reject) => {
      const settle = (reply: Reply): void => {
        if ("refusal" in reply) reject(new Refusal(reply.refusal));
        else resolve(reply as Answer<K>);
      };
      this.worker ??= this.start();
      this.worker.postMessage({ kind, request } satisfies ToWorker);
      if (this.waiting.push({ settle, reject }) === 1) this.watch();
    });
  }

  /** The same, without the bytes. */
  async ask<K extends Kind>(kind: K, request: Requests[K][0]): Promise<Requests[K][1]> {
    return (await this.request(kind, request)).answer;
  }

  /** Gives up the requests that are not yet answered, if there are any. */
  interrupt(): void {
    if (this.waiting.length > 0) this.stop(new Superseded());
  }

  private start(): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.postMessage({ module: this.module } satisfies ToWorker);
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
      if (worker !== this.worker) return;
      if ("crash" in data) {
        this.stop(new Stopped(`The simulator has stopped: ${data.crash}.`));
        return;
      }
      this.waiting.shift()?.settle(data);
      this.watch();
    };
    worker.onerror = (event): void => {
      if (worker !== this.worker) return;
      this.stop(new Stopped(`The simulator has stopped: ${event.message || "it did not start"}.`));
    };
    return worker;
  }

  private watch(): void {
    clearTimeout(this.watchdog);
    if (this.waiting.length === 0) return;
    this.busySinceMs = performance.now();
    this.watchdog = window.setTimeout(() => {
      this.stop(
        new Stopped(
          `The simulator gave no answer for ${this.patienceSeconds} seconds, and was stopped. ` +
            "The native program takes as long as it needs.",
        ),
      );
    }, this.patienceSeconds * 1000);
  }

  private stop(reason: Stopped): void {
    clearTimeout(this.watchdog);
    this.worker?.terminate();
    this.worker = undefined;
    for (const request of this.waiting.splice(0)) request.reject(reason);
  }
}
