// The browser keeps each changed work as a draft, and remembers what each tab has open.
import { asWork, isRecord, type Work } from "./work";

const draftPrefix = "rasterlab.draft.";
const tabKey = "rasterlab.tab";

export interface Draft {
  key: string;
  /** Since 1970. It also tells whether another tab has saved the draft since. */
  savedAtMs: number;
  work: Work;
}

/** Nothing if it is missing or damaged, or the browser forbids storage. */
function read(storage: () => Storage, key: string): Draft | undefined {
  try {
    const stored: unknown = JSON.parse(storage().getItem(key) ?? "null");
    if (!isRecord(stored) || typeof stored.key !== "string") return undefined;
    const work = asWork(stored.work);
    return work && { key: stored.key, savedAtMs: Number(stored.savedAtMs), work };
  } catch {
    return undefined;
  }
}

export class Drafts {
  /** The draft that this tab has open. Its key is empty if the work is not one. */
  private own = { key: "", savedAtMs: 0 };

  get currentKey(): string {
    return this.own.key;
  }

  /** The newest first. */
  all(): Draft[] {
    let keys: string[];
    try {
      keys = Object.keys(localStorage).filter((key) => key.startsWith(draftPrefix));
    } catch {
      return [];
    }
    return keys
      .flatMap((key) => read(() => localStorage, key) ?? [])
      .sort((a, b) => b.savedAtMs - a.savedAtMs);
  }

  /** What this tab had open before a reload, or else the newest draft. */
  latest(): Draft | undefined {
    return read(() => sessionStorage, tabKey) ?? this.all()[0];
  }

  /** Goes on with that draft. Without one, the next `save` begins a new draft. */
  turnTo(draft?: Draft): void {
    this.own = { key: draft?.key ?? "", savedAtMs: draft?.savedAtMs ?? 0 };
  }

  /** For a reload. */
  remember(work: Work): void {
    this.write(() => sessionStorage, tabKey, work);
  }

  /** Gives whether the browser has kept it. It never overwrites what another tab has saved. */
  save(work: Work): boolean {
    const before = this.own;
    const isOwn = read(() => localStorage, before.key)?.savedAtMs === before.savedAtMs;
    this.own = {
      key: isOwn ? before.key : draftPrefix + crypto.getRandomValues(new Uint32Array(2)).join("-"),
      savedAtMs: Math.max(Date.now(), before.savedAtMs + 1),
    };
    const isKept = this.write(() => localStorage, this.own.key, work);
    if (!isKept) this.own = before;
    this.remember(work);
    return isKept;
  }

  removeCurrent(): void {
    localStorage.removeItem(this.own.key);
    this.turnTo();
  }

  private write(storage: () => Storage, key: string, work: Work): boolean {
    try {
      storage().setItem(key, JSON.stringify({ ...this.own, work } satisfies Draft));
      return true;
    } catch {
      return false;
    }
  }
}
