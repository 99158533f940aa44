import { dirname } from 'node:path';
import { blaming, startOf } from './basics/refusal.js';
import { Root } from './disk/root.js';
import { Sources } from './disk/sources.js';
import { USUAL_MODULES } from './httpd/modules.js';
import type { Startup } from './httpd/server.js';
import type { ConfigFilesOptions } from './options.js';
import { Output, type Result } from './reading/output.js';
import { readConfig } from './reading/read-config.js';
import { readEnvFile } from './shell/env-file.js';
import { Variables } from './shell/variables.js';

export interface Loaded extends Result {
  readonly sources: Sources;
}

function startUp(mainFile: string, options: ConfigFilesOptions, sources: Sources, output: Output): Startup {
  const { root } = sources;
  const { env = process.env, envFile, serverRoot, defines = [], modules = USUAL_MODULES, version } = options;
  const variables = new Variables(env);
  const flags =
    envFile === undefined
      ? { defines: [], modules: [] }
      : blaming(startOf(envFile), () =>
          readEnvFile(root.toServer(envFile), variables, sources, (warning) => output.warn(warning)),
        );
  return {
    serverRoot: serverRoot === undefined ? dirname(mainFile) : root.toServer(serverRoot),
    workingFolder: root.toServer('.'),
    root: root.real,
    env: (name) => variables.exported(name),
    defines: [...defines, ...flags.defines],
    modules: [...modules, ...flags.modules],
    version,
  };
}

/** Reads a main file and all that belongs to it. What is wrong before its first line is blamed on that line. */
export function load(path: string, options: ConfigFilesOptions): Loaded {
  return blaming(startOf(path), () => {
    const root = new Root(options.root, path);
    const sources = new Sources(root, options.dialect ?? 'apache');
    const main = sources.find(root.toServer(path));
    const output = new Output(sources.read(main));
    readConfig(main, sources, startUp(main.path, options, sources, output), output);
    return { ...output.finish(), sources };
  });
}
