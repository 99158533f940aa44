export * from '@perltie/config-generic';
export * from '@perltie/config-tie-wrapper';
