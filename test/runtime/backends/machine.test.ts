import { constants } from 'node:os';
import { expect, test } from 'vitest';
import { fileError } from '../../../common/files.ts';
import { groupLimits, lastCache } from '../../../runtime/backends/machine.ts';

const reading = (files) => (path) => files[path];

test('limits on a parent control group count, in either version', () => {
  const second = {
    '/proc/self/cgroup': '0::/slurm/job_7/step_0/task_0\n',
    '/sys/fs/cgroup/slurm/job_7/memory.max': '4000\n',
    '/sys/fs/cgroup/slurm/job_7/step_0/task_0/memory.max': 'max\n',
    '/sys/fs/cgroup/slurm/cpu.max': '250000 100000\n',
    '/sys/fs/cgroup/slurm/job_7/cpu.max': 'max 100000\n',
  };
  expect(groupLimits(reading(second))).toEqual({ bytes: 4000, cores: 3 });
  const first = {
    '/proc/self/cgroup': '5:memory:/a/b\n4:cpu,cpuacct:/a/b\n',
    '/sys/fs/cgroup/memory/a/memory.limit_in_bytes': '5000\n',
    '/sys/fs/cgroup/cpu,cpuacct/a/cpu.cfs_quota_us': '200000\n',
    '/sys/fs/cgroup/cpu,cpuacct/a/cpu.cfs_period_us': '100000\n',
  };
  expect(groupLimits(reading(first))).toEqual({ bytes: 5000, cores: 2 });
  expect(groupLimits(reading({}))).toEqual({ bytes: Infinity, cores: Infinity });
});

test('the last cache is read from the machine, if it tells', () => {
  const folder = '/sys/devices/system/cpu/cpu0/cache/index3';
  const files = { [`${folder}/size`]: '12288K\n', [`${folder}/shared_cpu_list`]: '0-3,8-11\n' };
  expect([lastCache(reading(files)), lastCache(reading({}))]).toEqual([{ bytes: 12 * 2 ** 20, cores: 8 }, undefined]);
});

test('a quota that is used up is named', () => {
  const errno = -constants.errno.EDQUOT;
  const error = Object.assign(new Error('unknown'), { code: `Unknown system error ${errno}`, errno, syscall: 'write' });
  expect(fileError('write', 'a.csv', error).message).toBe('cannot write a.csv: your disk quota is used up');
});
