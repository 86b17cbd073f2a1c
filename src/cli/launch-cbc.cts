#!/usr/bin/env node
// The command `dmethod-cbc` is the bundle's hidden command `cbc`.
import launch = require("./launch.cjs");

process.argv.splice(2, 0, "cbc");
launch.run(launch.compile());
