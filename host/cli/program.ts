import { Command } from "commander";
import manifest from "../../package.json" with { type: "json" };
import type { Output } from "../io/output.ts";
import { packageFile } from "../io/package-root.ts";
import { COMMANDS } from "./definitions/commands.ts";
import { RepeatableOption, type Definition } from "./definitions/definition.ts";
import { hideLogins } from "./hide-logins.ts";

const INTRODUCTION = `motepack packs sensor readings into a few bytes on a board, and turns those bytes back into numbers on your computer. You describe the bytes once, in a YAML file called the schema.

New here? These commands start a project and run it on a simulated board:

  motepack init app --board pico
  cd app
  motepack flash --port sim --monitor

If you already have packets, start with decode. If you do not know what their bytes mean, start with inspect.`;

function helpAfter({ examples, page }: Definition): string {
  const heading = examples.length > 1 ? "Examples:" : "Example:";
  const lines = examples.map((example) => `  motepack ${example}`);
  return ["", heading, ...lines, "", "The manual says more:", `  ${packageFile(`docs/${page}`)}`].join("\n");
}

function addCommand(program: Command, definition: Definition): Command {
  const command = program
    .command(definition.name)
    .summary(definition.summary)
    .description(definition.description.join("\n\n"))
    .addHelpText("after", () => helpAfter(definition));
  for (const [name, about] of Object.entries(definition.arguments ?? {})) command.argument(name, about);
  for (const option of definition.groups.flatMap((group) => group.options)) command.addOption(option);
  return command;
}

function argumentsOf(command: Command): Record<string, unknown> {
  return Object.fromEntries(
    command.registeredArguments.map((argument, i) => [argument.name(), command.processedArgs[i]]),
  );
}

/** For `--port a b`: a repeatable option takes one value each time. */
function adviceOnExcess(program: Command): string {
  const [name, ...words] = program.args;
  const command = program.commands.find((candidate) => candidate.name() === name);
  const typed = words.flatMap((word) => /^(--[\w-]+)=(.*)/s.exec(word)?.slice(1) ?? word);
  for (const [i, flag] of typed.entries()) {
    const option = command?.options.find(({ short, long }) => flag === short || flag === long);
    const [value, stray] = typed.slice(i + 1);
    if (option instanceof RepeatableOption && stray && command!.args.includes(stray))
      return `  ${flag} takes one value. Repeat it for each, as in ${flag} ${value} ${flag} ${stray}\n`;
  }
  return "";
}

/** Every command with its options. A command's code is loaded only when it runs, for a quick start. */
export function defineProgram(output: Output, exit: (code: number) => void): Command {
  const program: Command = new Command("motepack")
    .description(INTRODUCTION)
    .version(manifest.version, "-V, --version", "Print motepack's version.")
    .helpOption("-h, --help", "Show this help.")
    .addHelpText("after", () => `\nThe manual starts here:\n  ${packageFile("README.md")}`)
    .configureHelp({
      styleDescriptionText: (text) => text.replaceAll("`", ""),
      // Commander would repeat the choices and the preset, which each description gives in its own words.
      optionDescription: (option) => option.description,
      subcommandTerm: (command) => command.name(),
    })
    .showHelpAfterError("  Add --help to see the arguments and options.")
    .exitOverride()
    .configureOutput({
      writeOut: (text) => output.write(text),
      outputError(text, write) {
        const advice = text.startsWith("error: too many arguments") ? adviceOnExcess(program) : "";
        write(hideLogins(text + advice));
      },
    });
  for (const [heading, definitions] of Object.entries(COMMANDS)) {
    program.commandsGroup(`${heading}:`);
    for (const definition of definitions) {
      const command = addCommand(program, definition).action(async () => {
        const { run } = await definition.load();
        const options = { ...command.opts(), ...argumentsOf(command) };
        exit(await run(options as never, output));
      });
    }
  }
  return program.helpCommand("help [command]", "Explain a command, as in `motepack help flash`.");
}
