const LONE_SURROGATE = /\p{Surrogate}/u;

/** Whether `text` has a UTF-8 form. SQLite keeps text as UTF-8, so it could not give any other string back. */
export const isWellFormed = (text: string): boolean => !LONE_SURROGATE.test(text);
