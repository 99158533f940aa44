export * from '@perltie/tie-std-array';
