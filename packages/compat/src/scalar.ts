export * from '@perltie/tie-std-scalar';
