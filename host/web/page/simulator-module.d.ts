// What Emscripten makes of bridge/exports.cpp.
declare module "simulator-module" {
  export interface SimulatorModule {
    HEAPU8: Uint8Array<ArrayBuffer>;
    stringToNewUTF8(text: string): number;
    UTF8ToString(address: number): string;
    _free(address: number): void;
    _rasterlab_ask(kind: number, request: number): number;
    _rasterlab_bytes(): number;
    _rasterlab_byte_count(): number;
  }

  export default function create(options: {
    instantiateWasm(
      imports: WebAssembly.Imports,
      receive: (instance: WebAssembly.Instance) => void,
    ): void;
    printErr(line: string): void;
  }): Promise<SimulatorModule>;
}
