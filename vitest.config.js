import { defineConfig } from "vitest/config";

/** These need more than Node and a moment: time, public data, Redis, a browser, Python, or a registry. */
const SPECIAL = ["long", "public", "cluster", "browser", "tools", "package"];

const project = (name, include, exclude = [], env = {}) => ({
  test: {
    name,
    env,
    include,
    exclude,
    // Files that share a process share the compiled kernel and HiGHS.
    isolate: name !== "unit",
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Node loads the built package itself, so the tests see the code and the speed that users get.
    server: { deps: { external: [/\/dist\//] } },
  },
});

export default defineConfig({
  test: {
    globalSetup: "test/support/build.js",
    maxWorkers: 2,
    projects: [
      project(
        "unit",
        ["test/**/*.test.js"],
        SPECIAL.map((name) => `test/${name}/**`),
      ),
      ...SPECIAL.map((name) => project(name, [`test/${name}/**/*.test.js`])),
      project("firefox", ["test/browser/{page,editor}.test.js"], [], { BROWSER_NAME: "firefox" }),
    ],
  },
});
