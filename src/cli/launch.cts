#!/usr/bin/env node
// Starts the command from its bundle, with the bytecode that the build has kept. V8 takes that only if it is of its own
// version, and compiles the source as usual otherwise. This file is CommonJS, which Node starts sooner than a module.
import fs = require("node:fs");
import vm = require("node:vm");

const SOURCE = `${__dirname}/bundle/main.js`;
const BYTECODE = `${__dirname}/bundle/main.cache`;

function compile(): vm.Script {
  const cachedData = fs.existsSync(BYTECODE) ? fs.readFileSync(BYTECODE) : undefined;
  return new vm.Script(fs.readFileSync(SOURCE, "latin1"), { filename: SOURCE, cachedData });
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

export = { compile, run, BYTECODE };
