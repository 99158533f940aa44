export * from '@perltie/tie-std-handle';
