/** What the playground knows of the live printer. */
export const live = { media: "", dpi: 0, address: "" };
