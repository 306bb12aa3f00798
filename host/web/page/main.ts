import { App } from "./app";
import { part, setText } from "./dom";
import { Drafts } from "./drafts";
import { Editor } from "./editor";
import { connectHelp } from "./help";
import { say } from "./messages";
import { connectSharing } from "./sharing";
import { fetchModule, Simulator } from "./simulator";
import { messageOf } from "./work";

/** For one load, or one picture. */
const patienceSeconds = 15;

async function start(): Promise<void> {
  const module = await fetchModule();
  const simulator = new Simulator(module, patienceSeconds);
  const catalog = await simulator.ask("catalog", {});
  const editor = new Editor((text) => {
    app.edit(text);
  });
  const app = new App(catalog, module, simulator, editor, new Drafts());
  connectHelp(catalog);
  connectSharing(simulator, () => ({ work: app.work, runs: app.stage.isCurrent }));
  addEventListener("hashchange", () => {
    app.openAddress();
  });
  app.openAddress();
}

part("no-script").remove();
start().catch((error: unknown) => {
  setText(part("activity"), "stopped");
  say(
    `The simulator could not start (${messageOf(error)}). Your drafts are safe. ` +
      "The page needs a current browser with WebAssembly; try to load it again.",
  );
});
