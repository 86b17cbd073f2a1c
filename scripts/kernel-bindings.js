// Writes both sides of the kernel's boundary from the marks in its source. `@exposed` on a class lets JavaScript
// create it, and on a field, getter or method lets it use that; an abstract method has the mark in a comment.
// In JavaScript each class is a handle of its own type,
// and several arguments go by name, so a wrong handle or a swapped argument does not compile.

const ARRAYS = { Doubles: "Float64Array", Ints: "Int32Array", Bytes: "Uint8Array" };
const SCALARS = { f64: "number", i32: "number", bool: "boolean", void: "void" };
const CLASS = /^(@exposed\s+)?export (?:abstract )?class (\w+)(?: extends (\w+))? \{\n(.*?)^\}/gms;
const MEMBER = /@exposed(?: \*\/)?\s+(?:@inline\s+)?(?:abstract )?(get )?(\w+)(?:\(([^)]*)\))?: (\w+)/g;

const parametersOf = (list = "") => [...list.matchAll(/(\w+): (\w+)/g)].map(([, name, type]) => ({ name, type }));

function classesIn(file, source) {
  const classes = [...source.matchAll(CLASS)].map(([, isMarked, name, base, body]) => ({
    file,
    name,
    base,
    creation: isMarked && parametersOf(/constructor\(([^)]*)\)/.exec(body)?.[1]),
    members: [...body.matchAll(MEMBER)].map(([, isGetter, member, list, type]) => ({
      name: member,
      type,
      parameters: isGetter || list === undefined ? undefined : parametersOf(list),
      isWritable: !isGetter && list === undefined && type in SCALARS,
    })),
  }));
  const understood = classes.reduce((count, { creation, members }) => count + (creation ? 1 : 0) + members.length, 0);
  if (understood !== (source.match(/^[\s/*]*@exposed/gm)?.length ?? 0))
    throw new Error(`${file}: an @exposed marks nothing`);
  return classes.filter(({ creation, members }) => creation || members.length > 0);
}

/** In AssemblyScript: a function for each use of a class. */
function exportsOf({ file, name: owner, creation, members }) {
  const declared = (parameters) => parameters.map(({ name, type }) => `${name}: ${type}`);
  const passed = (parameters) => parameters.map(({ name }) => name).join();
  const define = (name, parameters, type, body) =>
    `export function ${owner}_${name}(${parameters}): ${type} { ${type === "void" ? "" : "return "}${body}; }`;
  const self = `self: ${owner}`;
  return [
    `import { ${owner} } from "./${file.replace(/^kernel\/|\.ts$/g, "")}";`,
    creation && define("new", declared(creation), owner, `new ${owner}(${passed(creation)})`),
    ...members.flatMap(({ name, type, parameters, isWritable }) => [
      parameters
        ? define(name, [self, ...declared(parameters)], type, `self.${name}(${passed(parameters)})`)
        : define(name, [self], type, `self.${name}`),
      isWritable && define(`set_${name}`, [self, `value: ${type}`], "void", `self.${name} = value`),
    ]),
  ];
}

/** In TypeScript: the handle, and a function that creates one. That also takes plain numbers for an array, and copies them in. */
function handleOf({ name: owner, base = "Handle", creation, members }) {
  const typeOf = (type) => SCALARS[type] ?? (ARRAYS[type] ? `KernelArray<${ARRAYS[type]}>` : type);
  const declared = (parameters, copies) => {
    const typed = parameters.map(
      ({ name, type }) => `${name}: ${typeOf(type)}${copies && ARRAYS[type] ? " | ArrayLike<number>" : ""}`,
    );
    return typed.length > 1 ? `{ ${parameters.map(({ name }) => name)} }: { ${typed} }` : typed.join();
  };
  const passed = (parameters, copies) =>
    parameters.map(({ name, type }) => {
      if (type in SCALARS) return `+${name}`;
      return copies && ARRAYS[type] ? `kernel.${type.toLowerCase()}(${name}).address` : `${name}.address`;
    });
  const call = (name, given) => `this.kernel.exports.${owner}_${name}(${["this.address", ...given]})`;
  const result = (type, value) => {
    if (type in SCALARS) return type === "void" ? value : `return ${value}${type === "bool" ? " !== 0" : ""}`;
    return `return new ${ARRAYS[type] ? "KernelArray" : type}(this.kernel, ${value}, ${ARRAYS[type] ?? ""})`;
  };
  return [
    `export class ${owner} extends ${base} {`,
    `  declare private readonly is${owner}: true;`,
    ...members.flatMap(({ name, type, parameters, isWritable }) => [
      `  ${parameters ? "" : "get "}${name}(${declared(parameters ?? [])}): ${typeOf(type)} { ${result(type, call(name, passed(parameters ?? [])))}; }`,
      isWritable && `  set ${name}(value: ${typeOf(type)}) { ${call(`set_${name}`, ["+value"])}; }`,
    ]),
    "}",
    creation &&
      `export function new${owner}(kernel: Kernel, ${declared(creation, true)}): ${owner} { return new ${owner}(kernel, kernel.exports.${owner}_new(${passed(creation, true)})); }`,
  ];
}

/** `sources` are pairs of a file and its text. */
export function bindingsOf(sources) {
  const found = sources.flatMap(([file, source]) => classesIn(file, source));
  const depthOf = ({ base }) => (base ? 1 + depthOf(found.find(({ name }) => name === base) ?? {}) : 0);
  const classes = found.toSorted((left, right) => depthOf(left) - depthOf(right));
  const text = (lines) => `${lines.filter(Boolean).join("\n")}\n`;
  return {
    exports: text(['import { Bytes, Doubles, Ints } from "./arrays";', ...classes.flatMap(exportsOf)]),
    handles: text([
      'import { Handle, KernelArray } from "../kernel.js";',
      'import type { Kernel } from "../kernel.js";',
      ...classes.flatMap(handleOf),
    ]),
  };
}
