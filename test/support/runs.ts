/** How many random cases to try: `usual`, or with RUNS=n, n times as many. */
export const runs = (usual: number) => usual * Number(process.env.RUNS ?? 1);
