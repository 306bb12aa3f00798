// A link is `#example=NAME`, or `#program=` and a work as JSON, gzipped, in base64url.
import { asWork, isRecord, mostTextBytes, Refusal, type Work } from "./work";

const format = 1;
/** Safari takes about 80,000. */
export const mostLinkCharacters = 64_000;

export type Link = { example: string } | { work: Work };

/** Nothing if there is more than `mostTextBytes`; it is then not read to its end. */
async function piped(
  bytes: Uint8Array<ArrayBuffer>,
  through: CompressionStream | DecompressionStream,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const reader = new Blob([bytes]).stream().pipeThrough(through).getReader();
  const all = new Uint8Array(mostTextBytes);
  for (let size = 0; ;) {
    const { done, value } = await reader.read();
    if (done) return all.slice(0, size);
    if (size + value.length > all.length) {
      await reader.cancel();
      return undefined;
    }
    all.set(value, size);
    size += value.length;
  }
}

export function exampleHash(name: string): string {
  return `#example=${name.replace(/\.dl$/, "")}`;
}

/** Throws a Refusal if the work is too large. */
export async function hashFor(work: Work): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify({ format, ...work }));
  const packed = json.length <= mostTextBytes && (await piped(json, new CompressionStream("gzip")));
  if (packed) {
    const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
    const hash = `#program=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
    if (hash.length <= mostLinkCharacters) return hash;
  }
  throw new Refusal("This program is too large for a link. Download it, and send the file.");
}

async function unpack(base64url: string): Promise<unknown> {
  let json: Uint8Array | undefined;
  try {
    const binary = atob(base64url.replaceAll("-", "+").replaceAll("_", "/"));
    const packed = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    json = await piped(packed, new DecompressionStream("gzip"));
    if (json) return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(json));
  } catch {
    throw new Refusal("it is damaged or cut short; ask for the whole link");
  }
  throw new Refusal(`it is too large: its program has over ${mostTextBytes >> 20} MiB`);
}

/** Throws a Refusal that says what is wrong with it. */
export async function readLink(hash: string): Promise<Link> {
  if (hash.length > mostLinkCharacters) {
    throw new Refusal(`it is too large: it has over ${mostLinkCharacters} characters`);
  }
  const fields = new URLSearchParams(hash.slice(1));
  const example = fields.get("example");
  if (example !== null) return { example };
  const program = fields.get("program");
  if (program === null) throw new Refusal("it has neither #example= nor #program=");
  const content = await unpack(program);
  if (isRecord(content) && typeof content.format === "number" && content.format > format) {
    throw new Refusal("it comes from a newer rasterlab than this one");
  }
  const work = isRecord(content) && content.format === format ? asWork(content) : undefined;
  if (!work) throw new Refusal("what it holds is not a program and a machine");
  return { work };
}
