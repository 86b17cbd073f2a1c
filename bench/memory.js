import { existsSync, readFileSync } from "node:fs";

/** This process's peak. On Linux `maxRSS` starts from the parent's, so the kernel's own mark is read there. */
export function peakMegabytes() {
  const own = existsSync("/proc/self/status") && /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"));
  return (own ? Number(own[1]) : process.resourceUsage().maxRSS) / 1024;
}
