import { version } from "../../package.json";
import { Refusal, UsageError } from "../engine/errors";
import { absolute } from "../engine/project/paths";
import { RealPaths } from "../engine/project/real-paths";
import { asksForHelp, parseArguments } from "./arguments";
import { type Command, type Environment, exitCodes } from "./command";
import { otherCommands, refactoringCommands } from "./commands";
import { commandHelp, toolHelp } from "./help";
import { describeRefusal } from "./report";
import { didYouMean } from "./suggest";

const commands = [...refactoringCommands, ...otherCommands];

/** Runs one command line and returns its exit code. It never throws. */
export function run(args: readonly string[], environment: Environment): number {
  const { stderr } = environment;
  const cwd = new RealPaths().of(absolute(environment.cwd));
  const command = commands.find(({ name }) => name === args[0]);
  try {
    if (!command) return runWithoutCommand(args, environment);
    return runCommand(command, args.slice(1), { ...environment, cwd });
  } catch (error) {
    if (error instanceof Refusal) {
      stderr.write(`${describeRefusal(error, cwd)}\n`);
      return exitCodes.refused;
    }
    if (error instanceof UsageError) {
      stderr.write(`${error.message}\nSee: patternsmith ${command ? `${command.name} ` : ""}--help\n`);
      return exitCodes.wrongCall;
    }
    stderr.write(
      `Internal error in Patternsmith ${version}: ${error instanceof Error ? error.stack : error}\n`,
    );
    return exitCodes.internalError;
  }
}

function runCommand(command: Command, args: readonly string[], environment: Environment): number {
  if (!asksForHelp(args)) return command.run(parseArguments(args, command), environment);
  environment.stdout.write(commandHelp(command));
  return exitCodes.done;
}

function runWithoutCommand([first, second]: readonly string[], { stdout, stderr }: Environment): number {
  switch (first) {
    case undefined:
      stderr.write(toolHelp(refactoringCommands, otherCommands));
      return exitCodes.wrongCall;
    case "help":
    case "--help":
    case "-h": {
      const topic = commands.find(({ name }) => name === second);
      stdout.write(topic ? commandHelp(topic) : toolHelp(refactoringCommands, otherCommands));
      return exitCodes.done;
    }
    case "--version":
    case "-v":
      stdout.write(`${version}\n`);
      return exitCodes.done;
  }
  if (first.startsWith("-")) {
    const suggestion = didYouMean(first, ["--help", "--version"]);
    throw new UsageError(`Name a refactoring or command before ${first}.${suggestion}`);
  }
  const suggestion = didYouMean(
    first,
    commands.map(({ name }) => name),
  );
  throw new UsageError(`There is no refactoring or command "${first}".${suggestion}`);
}
