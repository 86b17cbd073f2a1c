#!/usr/bin/env node
// Starts the command from its bundle, with the bytecode that the build has kept. V8 takes the bytecode of a neighbouring
// release of Node, of another source of the same length, or with damaged bytes, and then crashes. So a cache begins with
// the Node that made it, and checksums of the source and of the bytecode. This file is CommonJS, which Node starts sooner.
import fs = require("node:fs");
import vm = require("node:vm");
import zlib = require("node:zlib");

const SOURCE = `${__dirname}/bundle/main.js`;

/** Taking in bytecode costs time by its size, so a model in one file is spared that of the reader of tables. */
function cacheFile(): string {
  const [, , command, model = ""] = process.argv;
  const isOneFile = command === "cbc" || /\.(json|mps|lp|txt|cfl|plc|gz)$/i.test(model);
  return `${__dirname}/bundle/${isOneFile ? "files" : "main"}.cache`;
}

/** The first releases of Node 20 have no crc32. */
const checksum = (bytes: Buffer) =>
  zlib.crc32?.(bytes) ?? require("node:crypto").createHash("sha1").update(bytes).digest("hex");
/** Its padding keeps the bytecode aligned, which saves V8 a copy. */
const stampOf = (source: Buffer, bytecode: Buffer) =>
  `${JSON.stringify([process.versions, process.platform, process.arch, checksum(source), checksum(bytecode)]).padEnd(2047)}\n`;

/** Undefined unless the cache is whole, and this very Node has made it from this very source. */
function keptBytecode(source: Buffer): Buffer | undefined {
  let cache: Buffer;
  try {
    cache = fs.readFileSync(cacheFile());
  } catch {
    return undefined;
  }
  const start = cache.indexOf("\n") + 1;
  const bytecode = cache.subarray(start);
  return cache.toString("utf8", 0, start) === stampOf(source, bytecode) ? bytecode : undefined;
}

function keepBytecode(script: vm.Script): void {
  const bytecode = script.createCachedData();
  fs.writeFileSync(cacheFile(), Buffer.concat([Buffer.from(stampOf(fs.readFileSync(SOURCE), bytecode)), bytecode]));
}

function compile(): vm.Script {
  const source = fs.readFileSync(SOURCE);
  return new vm.Script(source.toString("latin1"), { filename: SOURCE, cachedData: keptBytecode(source) });
}

/** The bundle is one function. A script cannot import modules by itself, and Node's own `performance` is slow to load. */
function run(script: vm.Script): void {
  script.runInThisContext()(require, __dirname, (name: string) => import(name), { now: () => 1000 * process.uptime() });
}

if (require.main === module) {
  if (process.argv.length === 3 && process.argv[2] === "--version")
    fs.writeSync(1, `${require("../../package.json").version}\n`);
  else run(compile());
}

export = { compile, run, keepBytecode };
