/** The pins that the serial and the 8080 bus have in common take the same bits, so one reader does. */
export const STROBE_PIN = { cs: 1, strobe: 2, reset: 8, dc: 16, te: 32, rd: 64 } as const;
