#!/usr/bin/env node
// Starts the command from its bundle, with the bytecode that the build has kept. V8 takes the bytecode of a neighbouring
// release of Node, of another source of the same length, or with damaged bytes, and then crashes. So the cache holds
// the Node and the source that made it, and the bytecode twice: comparing is quicker here than loading a checksum's
// module. This file is CommonJS, which Node starts sooner than a module.
import fs = require("node:fs");
import vm = require("node:vm");

const SOURCE = `${__dirname}/bundle/main.js`;
const CACHE = `${__dirname}/bundle/main.cache`;
const NODE = Buffer.from(JSON.stringify([process.versions, process.platform, process.arch]));

/** Undefined unless the cache is whole, and this very Node has made it from this very source. */
function keptBytecode(source: Buffer): Buffer | undefined {
  let cache: Buffer;
  try {
    cache = fs.readFileSync(CACHE);
  } catch {
    return undefined;
  }
  const start = NODE.length + source.length;
  const middle = (start + cache.length) >> 1;
  const bytecode = cache.subarray(start, middle);
  const isOurs = NODE.equals(cache.subarray(0, NODE.length)) && source.equals(cache.subarray(NODE.length, start));
  return isOurs && bytecode.length > 0 && bytecode.equals(cache.subarray(middle)) ? bytecode : undefined;
}

function keepBytecode(script: vm.Script): void {
  const bytecode = script.createCachedData();
  fs.writeFileSync(CACHE, Buffer.concat([NODE, fs.readFileSync(SOURCE), bytecode, bytecode]));
}

function compile(): vm.Script {
  const source = fs.readFileSync(SOURCE);
  return new vm.Script(source.toString("latin1"), { filename: SOURCE, cachedData: keptBytecode(source) });
}

/** The bundle is one function. A script cannot import modules by itself. */
function run(script: vm.Script): void {
  script.runInThisContext()(require, __dirname, (name: string) => import(name));
}

if (require.main === module) {
  if (process.argv.length === 3 && process.argv[2] === "--version")
    fs.writeSync(1, `${require("../../package.json").version}\n`);
  else run(compile());
}

export = { compile, run, keepBytecode };
