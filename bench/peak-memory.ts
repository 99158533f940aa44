import { existsSync, readFileSync } from 'node:fs';

const STATUS = '/proc/self/status';

/** The most memory that this process has had resident. */
export function peakMegabytes(): number {
  // On Linux, maxRSS starts at the size of the parent process, which would hide any figure below that.
  const own = existsSync(STATUS) ? /^VmHWM:\s*(\d+)/m.exec(readFileSync(STATUS, 'latin1')) : null;
  return (own ? Number(own[1]) : process.resourceUsage().maxRSS) / 1024;
}
