import * as v from "valibot";

/** A checkpoint's boxes belong to a formulation, so whenever more is recognised, this goes up. */
export const RECOGNITION_VERSION = 7;
/** The first version with each part of the pipeline. */
export const SINCE = { networks: 3, service: 4, hiddenChoices: 5, generalForm: 6, idioms: 7 };

/** How much may be recognised in a linear model. It is plain data, so that it travels to workers and into checkpoints. */
export interface RecognitionScope {
  /** What this version of the pipeline found; with 0, nothing. Default: the present one. */
  readonly version?: number;
  /** Every binary of the model stays a choice, so that runners-up may differ in it. */
  readonly keepsChoices?: boolean;
  /** No row goes that only rules out plans which are not the best. Runners-up and explanations are such plans. */
  readonly keepsPlans?: boolean;
  /** Every integer variable stays an x, so that a caller's boxes and splits can be followed. Only the general form does that. */
  readonly keepsVariables?: boolean;
  /** The printed decomposition has no bound for the lanes of a covering or an assignment. */
  readonly withoutService?: boolean;
  /** Only the kinds of rows. */
  readonly withoutSites?: boolean;
}

export const NO_RECOGNITION: RecognitionScope = { version: 0 };

const flag = v.optional(v.boolean());
export const scopeSchema = v.strictObject({
  version: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(RECOGNITION_VERSION))),
  keepsChoices: flag,
  keepsPlans: flag,
  keepsVariables: flag,
  withoutService: flag,
  withoutSites: flag,
});
