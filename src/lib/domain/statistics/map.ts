/** The world map's own units. */
export const MAP_SIZE = { width: 1400, height: 620 };
