// The line at the top of the page, for what went wrong with an action.
import { part } from "./dom";

export function say(text: string): void {
  part("message-text").textContent = text;
  part("message").hidden = text === "";
}

part("message-close").onclick = (): void => {
  say("");
};
