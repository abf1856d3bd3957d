// What run-time tests give for a value of a known type. Each answer is absent where the type leaves it open.
import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";

const { TypeFlags } = ts;

const primitives: readonly [ts.TypeFlags, string][] = [
  [TypeFlags.StringLike, "string"],
  [TypeFlags.NumberLike, "number"],
  [TypeFlags.BooleanLike, "boolean"],
  [TypeFlags.BigIntLike, "bigint"],
  [TypeFlags.ESSymbolLike, "symbol"],
  [TypeFlags.VoidLike, "undefined"],
  [TypeFlags.Null, "null"],
];

export class TypeTests {
  private readonly checker: ts.TypeChecker;
  private readonly parts: readonly ts.Type[];

  constructor(
    { checker }: Project,
    readonly type: ts.Type,
  ) {
    const bound = checker.getBaseConstraintOfType(type) ?? type;
    this.checker = checker;
    this.parts = bound.isUnion() ? bound.types : [bound];
  }

  hasTypeof(name: string): boolean | undefined {
    return this.agreed((kind) => (kind === "null" ? "object" : kind) === name);
  }

  /** Whether it is one of `null` and `undefined`, as listed. */
  isAbsent(kinds: readonly string[]): boolean | undefined {
    return this.agreed((kind) => kinds.includes(kind));
  }

  isTruthy(): boolean | undefined {
    return this.agreed((kind) =>
      /^(object|function|symbol)$/.test(kind) ? true : /^(undefined|null)$/.test(kind) ? false : undefined,
    );
  }

  isArray(): boolean | undefined {
    return this.agreed((kind, part) => {
      if (kind !== "object") return false;
      if (this.checker.isArrayLikeType(part)) return true;
      const names = part.getProperties().map(({ name }) => name);
      const mayBeArray = names.every((name) => name === "length" || name.startsWith("__@"));
      return mayBeArray && !part.getStringIndexType() ? undefined : false;
    });
  }

  isInstanceOf(instance: ts.Type): boolean | undefined {
    const derives = (type: ts.Type): boolean =>
      type.symbol === instance.symbol ||
      (((type as ts.TypeReference).target ?? type).getBaseTypes() ?? []).some(derives);
    return this.agreed((kind, part) => {
      if (kind !== "object" && kind !== "function") return false;
      if (derives(part) || (instance.symbol?.name === "Array" && this.checker.isArrayLikeType(part)))
        return true;
      const mayOverlap =
        this.checker.isTypeAssignableTo(instance, part) || this.checker.isTypeAssignableTo(part, instance);
      return mayOverlap ? undefined : false;
    });
  }

  hasProperty(name: string): boolean | undefined {
    return this.agreed((kind, part) => {
      const property = part.getProperty(name);
      if (kind !== "object" || part.getStringIndexType()) return undefined;
      return property && property.flags & ts.SymbolFlags.Optional ? undefined : property !== undefined;
    });
  }

  private agreed(test: (kind: string, part: ts.Type) => boolean | undefined): boolean | undefined {
    const outcomes = this.parts.map((part) => {
      const kind = this.kindOf(part);
      return kind === undefined ? undefined : test(kind, part);
    });
    return outcomes.every((outcome) => outcome === outcomes[0]) ? outcomes[0] : undefined;
  }

  private kindOf(part: ts.Type): string | undefined {
    const members = part.isIntersection() ? part.types : [part];
    const primitive = primitives.find(([flags]) => members.some((member) => member.flags & flags));
    if (primitive) return primitive[1];
    if (!members.every(({ flags }) => flags & TypeFlags.Object)) return undefined;
    if (
      part.getCallSignatures().length + part.getConstructSignatures().length > 0 ||
      part.symbol?.name === "Function"
    )
      return "function";
    return this.checker.isTypeAssignableTo(this.checker.getStringType(), part) ? undefined : "object";
  }
}
