import { UsageError } from "../common/errors";
import { analyse, type Analysed } from "./analyse";
import { parseArguments } from "./arguments";
import type { Call } from "./cell";
import { configure, describeConfig } from "./config";
import { lookUp, type Texts, type Variables } from "./data-source";
import { analysisHelp, type Help, overview, topicHelp } from "./help-text";
import { standsAlone } from "./line-words";
import { analysisNamed } from "./magic-options";

export type Outcome = Analysed | { shown: Partial<Help> };

/** The magic of one notebook. */
export class Magic {
  constructor(
    private readonly variables: Variables,
    public defaults: Texts = {},
  ) {}

  run(call: Call): Outcome {
    const parsed = parseArguments(call.text);
    const words = parsed.phrases[0]?.words ?? [];
    const command = standsAlone(words) ? words[0].raw : undefined;
    const hasBody = /\S/.test(call.body ?? "");

    if (command === "config") {
      if (hasBody) throw new UsageError("%resample config takes no data. Write it with one percent sign.");
      this.defaults = configure(this.defaults, parsed, (name) => lookUp(this.variables, name));
      return { shown: { "text/plain": describeConfig(this.defaults) } };
    }
    if (command === "help") {
      const topic = words
        .slice(1)
        .map(({ value }) => value)
        .join(" ");
      if (parsed.options.length > 0)
        throw new UsageError("%resample help takes the name of an analysis or a method, or nothing.");
      return { shown: topic === "" || topic === "config" ? overview() : topicHelp(topic) };
    }
    if (parsed.options.some(({ name }) => name === "help") || (!hasBody && call.text.trim() === "")) {
      const analysis = analysisNamed(command);
      if (call.body === undefined || call.text.trim() !== "")
        return { shown: analysis ? analysisHelp(analysis) : overview() };
    }
    return analyse(call, parsed, this.variables, this.defaults);
  }
}
