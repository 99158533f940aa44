export * from '@perltie/tie-extra-hash';
