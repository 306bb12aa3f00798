// The view: the CRT, the pixels or the bus map, on one canvas.
import { arrowOf, byId, clamp, legendItems, part } from "./dom";
import { spotOf } from "./game_input";
import type { Machine, Picture, Spot, View, WantedPicture } from "./protocol";

/** Beyond this the CRT costs more than it shows, and the browser enlarges it. */
const tallestPicture = 1000;

export class Screen {
  readonly canvas = byId("picture", HTMLCanvasElement);
  /** The point of the bus map that is described. */
  busSpot: Spot = { x: 0.5, y: 0.5 };

  private readonly views = byId("views", HTMLFormElement);
  private isStereo = false;

  constructor() {
    this.views.onchange = (): void => {
      this.arrange();
    };
    for (const type of ["pointermove", "pointerdown"] as const) {
      this.canvas.addEventListener(type, (event) => {
        if (this.view === "busMap") this.moveBusSpot(spotOf(event, this.canvas));
      });
    }
    this.canvas.addEventListener("keydown", (event) => {
      const arrow = arrowOf(event);
      if (this.view !== "busMap" || !arrow) return;
      event.preventDefault();
      const step = event.shiftKey ? 1 : 10;
      this.moveBusSpot({
        x: this.busSpot.x + (arrow[0] * step) / this.canvas.width,
        y: this.busSpot.y + (arrow[1] * step) / this.canvas.height,
      });
    });
    this.moveBusSpot(this.busSpot);
    this.arrange();
  }

  get view(): View {
    return new FormData(this.views).get("view") as View;
  }

  set view(view: View) {
    (this.views.elements.namedItem("view") as RadioNodeList).value = view;
    this.arrange();
  }

  get wanted(): WantedPicture {
    const { clientWidth, clientHeight } = part("frame");
    const shrink = Math.max(1, Math.ceil((clientHeight * devicePixelRatio) / tallestPicture));
    const pixels = (length: number): number =>
      Math.max(1, Math.floor((length * devicePixelRatio) / shrink));
    return {
      view: this.view,
      width: pixels(clientWidth),
      height: pixels(clientHeight),
      anaglyph: byId("anaglyph", HTMLInputElement).checked,
    };
  }

  showMachine(machine: Machine): void {
    this.isStereo = machine.isStereo;
    part("bus-legend").replaceChildren(...legendItems(machine.busLegend));
    this.arrange();
  }

  showPicture({ width, height, aspectRatio }: Picture, pixels: ArrayBuffer): void {
    if (this.canvas.width !== width) this.canvas.width = width;
    if (this.canvas.height !== height) this.canvas.height = height;
    part("frame").style.setProperty("--aspect", String(aspectRatio));
    // Sharp pixels would lose thin lines where the picture is made smaller.
    const isEnlarged = this.canvas.clientHeight * devicePixelRatio >= height;
    part("frame").classList.toggle("enlarged", isEnlarged && this.view !== "crt");
    this.canvas
      .getContext("2d")
      ?.putImageData(new ImageData(new Uint8ClampedArray(pixels), width, height), 0, 0);
  }

  clear(): void {
    this.canvas.getContext("2d")?.reset();
  }

  private arrange(): void {
    const { view } = this;
    part("frame").hidden = view === "tradeOffs";
    part("trade-offs").hidden = view !== "tradeOffs";
    part("bus").hidden = part("bus-spot").hidden = view !== "busMap";
    part("stereo").hidden = !this.isStereo || (view !== "crt" && view !== "pixels");
  }

  private moveBusSpot({ x, y }: Spot): void {
    this.busSpot = { x: clamp(x, 0, 0.9999), y: clamp(y, 0, 0.9999) };
    part("bus-spot").style.left = `${100 * this.busSpot.x}%`;
    part("bus-spot").style.top = `${100 * this.busSpot.y}%`;
  }
}
