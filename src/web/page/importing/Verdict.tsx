// What the importer makes of the list: what it has read, what it asks, or why it cannot go on.

import { Button } from "../parts/Button";
import { Notice } from "../parts/Notice";
import type { Choices } from "./choices";
import { ColumnQuestions } from "./ColumnQuestions";
import { adviceLines, fileFault, summary } from "./fileFaults";
import { QUESTIONS } from "./questions";
import type { Reading } from "./reading";
import type { Settings } from "./templates";

/** Further doubts are mostly the same one again, in later rows. */
const MOST_DOUBTS = 3;

interface Props {
  list: Reading["list"];
  choices: Choices;
  decimal?: string;
  onAnswer: (setting: keyof Settings, value: string) => void;
  onChoose: (choices: Choices) => void;
}

export function Verdict({ list, choices, decimal, onAnswer, onChoose }: Props) {
  const { faults, advice, tables = [], skipped_tables: skipped = [] } = list;
  if (!faults) {
    // A notice shows only its first details, and no warning may go unseen.
    return (
      <Notice
        tone="good"
        title={
          <>
            {summary(list)}
            {list.warnings.length > 0 && (
              <ul class="importing-warnings" tabIndex={0} aria-label="What was assumed or skipped">
                {list.warnings.map((warning, place) => (
                  <li key={place}>{warning}</li>
                ))}
              </ul>
            )}
          </>
        }
      />
    );
  }
  if (advice) {
    const title = (
      <>
        {faults.slice(0, MOST_DOUBTS).map(fileFault).join(" ")} <strong>Is this how it is meant?</strong>
      </>
    );
    return (
      <Notice tone="warn" title={title} details={adviceLines(advice, choices, [...tables, ...skipped], decimal)} />
    );
  }
  const questions = Object.entries(QUESTIONS).flatMap(([code, ask]) => {
    const fault = faults.find((one) => one.code === code);
    return fault ? ask(fault) : [];
  });
  const doubts = faults.filter(
    ({ code, table }) => code === "ambiguous_columns" && tables.some(({ number }) => number === table),
  );
  const others = faults.filter((fault) => !Object.hasOwn(QUESTIONS, fault.code ?? "") && !doubts.includes(fault));
  const mayNeed = (option: string) => faults.some((fault) => fault.may_need === option);
  return (
    <>
      {mayNeed("transpose") && (
        <Notice tone="warn" title="This list may lie on its side, with a part in each column.">
          <Button onClick={() => onAnswer("transpose", "true")}>Turn it</Button>
        </Notice>
      )}
      <ColumnQuestions {...{ doubts, tables, choices, onChoose }} />
      {mayNeed("repeat") && (
        <p class="soft">
          If a row holds several parts, or a count for each material, first choose “Parts in a row” below.
        </p>
      )}
      {questions.map(({ title, setting, answers }) => (
        <Notice key={setting} tone="warn" title={title}>
          {answers.map(([value, words]) => (
            <Button key={value} onClick={() => onAnswer(setting, value)}>
              {words}
            </Button>
          ))}
        </Notice>
      ))}
      {others.length > 0 && <Notice tone="bad" title="This cannot be read as it is:" details={others.map(fileFault)} />}
    </>
  );
}
