/** Cases leave much short-lived garbage, and a thread's default nursery is small. */
export const resourceLimits = { maxYoungGenerationSizeMb: 96 };
