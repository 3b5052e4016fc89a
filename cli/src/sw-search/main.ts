#!/usr/bin/env node
import { createProgram, runProgram } from '../shell/program.ts';
import { addBuild } from './build.ts';
import { addEval } from './eval/command.ts';
import { addMigrate } from './migrate.ts';
import { addRemote } from './remote.ts';
import { addSearch } from './search.ts';
import { addServe } from './serve.ts';
import { addValidate } from './validate.ts';

const EXAMPLES = `
Examples:
  sw-search ./help --output help.swsearch
  sw-search search help.swsearch "Can I get my money back?"
  sw-search validate help.swsearch`;

const program = createProgram('sw-search', 'Build a search index from your documents, and search it.', EXAMPLES);
addBuild(program);
addSearch(program);
addValidate(program);
addMigrate(program);
addEval(program);
addServe(program);
addRemote(program);
await runProgram(program);
