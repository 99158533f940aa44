// Packs every package into tarballs/, in place of what was there.
import { execSync } from 'node:child_process';
import { mkdirSync, rmSync } from 'node:fs';

rmSync('tarballs', { recursive: true, force: true });
mkdirSync('tarballs');
execSync('npm pack --workspaces --pack-destination tarballs --loglevel warn', { stdio: 'inherit' });
