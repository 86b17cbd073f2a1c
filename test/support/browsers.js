import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, firefox } from "playwright-core";

const programCalled = (...names) =>
  process.env.PATH.split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);

export const launchChromium = (options) =>
  chromium.launch({
    executablePath: process.env.CHROMIUM ?? programCalled("chromium"),
    args: ["--disable-gpu", "--disable-quic"],
    ...options,
  });

/** Mozilla's own build, over WebDriver BiDi. From 1.65 on, playwright-core sends a command that Firefox ESR does not know. */
export const launchFirefox = (options) =>
  firefox.launch({
    channel: "moz-firefox",
    executablePath: process.env.FIREFOX ?? programCalled("firefox-esr", "firefox"),
    ...options,
  });
