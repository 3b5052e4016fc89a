#!/usr/bin/env node
import { addAudit } from '../records/audit.ts';
import { addRecords } from '../records/command.ts';
import { exitWhenFlushed } from '../shell/output.ts';
import { createProgram, runProgram } from '../shell/program.ts';
import { addAgreement } from './agreement.ts';
import { addApiKey } from './api-key.ts';
import { addCheck } from './check.ts';
import { addDev } from './dev.ts';
import { addNew } from './new.ts';
import { addRun } from './run.ts';
import { addSchema } from './schema.ts';
import { addSkills } from './skills.ts';
import { addSwitch } from './switch.ts';

const program = createProgram('swaigkit', 'Tools for building voice agents.', '\nExample:\n  swaigkit check agent.ts');
addDev(program);
addRun(program);
addCheck(program);
addRecords(program);
addAudit(program);
addSwitch(program);
addApiKey(program);
addAgreement(program);
addSchema(program);
addSkills(program);
addNew(program);
await runProgram(program);
exitWhenFlushed();
