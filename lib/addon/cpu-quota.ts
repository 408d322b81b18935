import { existsSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

function read(file: string): string {
  try {
    return existsSync(file) ? readFileSync(file, 'latin1') : '';
  } catch {
    return ''; // A sandbox may hide these files, and then there is no limit to respect.
  }
}

function coresIn(folder: string, unified: boolean): number {
  const [quota, period] = unified
    ? read(`${folder}/cpu.max`).split(' ')
    : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
  const cores = Number(quota) / Number(period);
  return cores > 0 ? cores : Infinity;
}

/** The cores' worth of time that Linux control groups allow this process, or Infinity. */
export function cpuQuota(root = ''): number {
  let cores = Infinity;
  for (const line of read(`${root}/proc/self/cgroup`).split('\n')) {
    const [, controllers, group] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    const unified = controllers === '';
    if (!group || !(unified || controllers.split(',').includes('cpu'))) continue;
    // Every ancestor's limit applies, and a container sees its own group at the top.
    const mounts = unified ? [''] : new Set(['/cpu', `/${controllers}`, '/cpu,cpuacct', '/cpuacct,cpu']);
    for (let path = group; ; path = posix.dirname(path)) {
      for (const mount of mounts)
        cores = Math.min(cores, coresIn(`${root}/sys/fs/cgroup${mount}${path}`, unified));
      if (path === '/') break;
    }
  }
  return cores;
}
