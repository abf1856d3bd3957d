// Baseline B: the script that a user would write. Plain JavaScript, so that no loader adds to its time.
import { Node, Project } from "ts-morph";

const [file, className] = process.argv.slice(2);
const project = new Project({ tsConfigFilePath: "tsconfig.json" });
const target = project.getSourceFileOrThrow(file).getClassOrThrow(className);
const sites = target
  .findReferencesAsNodes()
  .map((name) => name.getParent())
  .filter((parent) => Node.isNewExpression(parent));
const touched = new Set([target, ...sites].map((node) => node.getSourceFile()));
for (const site of sites.reverse()) {
  site.replaceWithText(site.getText().replace(/^new\s+([\w$]+)/, "$1.create"));
}
target.addMethod({
  isStatic: true,
  name: "create",
  parameters: [{ name: "args", isRestParameter: true, type: `ConstructorParameters<typeof ${className}>` }],
  statements: `return new ${className}(...args);`,
});
const program = project.getProgram();
const errors = [...touched].flatMap((own) => program.getSemanticDiagnostics(own));
console.log(JSON.stringify({ rewritten: sites.length, errors: errors.length }));
