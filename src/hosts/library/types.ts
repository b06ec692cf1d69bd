/** The library's types, all of which follow from the analyses' declarations. */
import type { ANALYSES, AnalysisName } from "../../analyses/registry";
import type { Result } from "../../inference/result";
import type { InputsOf } from "../../options/option";
import type { READ_OPTIONS } from "../../read/read-options";

type Declared<Name extends AnalysisName> = (typeof ANALYSES)[Name];
type DetailsOf<Name extends AnalysisName> = ReturnType<Declared<Name>["run"]>["details"];

/** An array, a record of arrays, an array of records, text as it would go in a cell, or what `load` returns. */
export type Data = string | object;

/** The options for reading text or a file. */
export type ReadInputs = InputsOf<typeof READ_OPTIONS>;

type Inputs<Name extends AnalysisName> = InputsOf<Declared<Name>["options"]> & ReadInputs & { formula?: string };

/** The options of each analysis, and of `load`. The build adds each one's summary here, as hover text. */
export type AllOptions = { [Name in AnalysisName]: Inputs<Name> } & { load: ReadInputs };

/** An analysis's options in camel case, with the formula and the options for reading text. */
export type OptionsOf<Name extends AnalysisName> = AllOptions[Name];

/** What an analysis returns. `By` is `string` where `by` was given, and `details.levels` then has each level's details. */
export type ResultOf<Name extends AnalysisName, By = undefined> =
  IsGiven<By> extends true
    ? Result<{ levels: ({ level: string } & DetailsOf<Name>)[] }> & { by: string }
    : Result<DetailsOf<Name>>;

/** Cells are checked without strict nulls, and there undefined passes for a string. */
type IsGiven<By> = [By] extends [undefined] ? false : [By] extends [string] ? true : false;

/** The options as an argument, which may be left out unless one of them is required. `By` is found from it. */
export type OptionsArgument<Name extends AnalysisName, By> =
  object extends OptionsOf<Name> ? [options?: WithBy<Name, By>] : [options: WithBy<Name, By>];

/** `by` is in just one member of the union, or an editor would show no hover text for it. */
type WithBy<Name extends AnalysisName, By> = "by" extends keyof OptionsOf<Name>
  ? Omit<OptionsOf<Name>, "by"> | (Omit<OptionsOf<Name>, "by"> & Pick<OptionsOf<Name>, "by"> & { by: By })
  : OptionsOf<Name>;

export type AnalysisFunction<Name extends AnalysisName> = <By extends string | undefined = undefined>(
  data: Data,
  ...options: OptionsArgument<Name, By>
) => ResultOf<Name, By>;

/** For an analysis that can do without data: one argument is the options. */
export type PlanningFunction<Name extends AnalysisName> = (
  ...given: [options: OptionsOf<Name>] | [data: Data, options: OptionsOf<Name>]
) => ResultOf<Name>;
