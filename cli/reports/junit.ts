/** The checks as JUnit XML: one test case each, failing exactly when the exit status is 1. */
import type { Check, Report, Status } from '../../decoders/report/report.ts';
import { type Markup, markup } from './markup.ts';
import { citationOf, describePlace, isProblem, statusWord } from './wording/checks.ts';
import { provenanceOf } from './wording/facts.ts';

interface TestCase {
  readonly name: string;
  readonly status: Status;
  readonly message: string;
  readonly details: readonly string[];
}

/** With `strict`, warnings and inconclusive checks fail too. */
export function renderJunit(report: Report, { strict = false }: { strict?: boolean } = {}): string {
  const suite = report.capture.name;
  const outcomeOf = ({ status }: TestCase): 'failure' | 'skipped' | 'passed' => {
    if (status === 'fail' || (strict && isProblem(status))) return 'failure';
    return status === 'skipped' || status === 'inconclusive' ? 'skipped' : 'passed';
  };
  const cases = testCasesOf(report);
  const count = (outcome: string): number => cases.filter((c) => outcomeOf(c) === outcome).length;
  const failures = count('failure');

  const element = (testCase: TestCase): Markup => {
    const { name, status, message, details } = testCase;
    const body = [message, ...details].map((line) => markup`${line}\n`);
    const result = {
      failure: markup`<failure type="${status}" message="${message}">${body}</failure>`,
      skipped: markup`<skipped message="${message}"/>`,
      passed: markup`<system-out>${body}</system-out>`,
    }[outcomeOf(testCase)];
    return markup`<testcase classname="${suite}" name="${name}" time="0">${result}</testcase>\n`;
  };
  const properties = [['Verdict', report.verdict], ...provenanceOf(report)].map(
    ([name, value]) => markup`<property name="${name}" value="${value}"/>\n`,
  );
  const totals = markup`tests="${cases.length}" failures="${failures}" errors="0" time="0"`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
    <testsuites name="panelscope" ${totals}>
    <testsuite name="${suite}" ${totals} skipped="${count('skipped')}">
    <properties>\n${properties}</properties>
    ${cases.map(element)}</testsuite>
    </testsuites>\n`.toString();
}

function testCasesOf({ checks, verdict, summary }: Report): TestCase[] {
  // CI servers merge cases that share a name.
  const uses = new Map<string, number>();
  const cases = checks.map((check): TestCase => {
    const name = `${check.id}: ${check.title}`;
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    return { ...describe(check), name: use > 1 ? `${name} #${use}` : name };
  });
  // A capture in which nothing could be checked must not look like a clean run.
  if (verdict === 'inconclusive' && !checks.some(({ status }) => status === verdict)) {
    cases.push({ name: 'verdict', status: verdict, message: summary, details: [] });
  }
  return cases;
}

function describe(check: Check): Omit<TestCase, 'name'> {
  const { status, message, advice, places } = check;
  return {
    status,
    message: `${statusWord(check)}: ${message}`,
    details: [citationOf(check), ...advice, ...places.map(describePlace)].filter(Boolean),
  };
}
