/** The HTTP settings that act on the way to a pool and back. */
export const passingSettings = {};
