// A survey that follows up on a poor rating, and lets the caller ask for a call back.
import type { ToolContext } from 'swaigkit';
import { type Answers, SurveyAgent } from 'swaigkit/prefabs';

export class RepairSurvey extends SurveyAgent {
  readonly unhappyCallers: string[] = [];

  constructor() {
    super({
      surveyName: 'Repair visit',
      brandName: 'Spoke & Chain',
      questions: [
        {
          id: 'overall',
          text: 'How was your repair, from 1 to 5?',
          type: 'rating',
          labels: { 1: 'poor', 5: 'excellent' },
          nextQuestion: { 1: 'problem', 2: 'problem', _default: 'again' },
        },
        { id: 'problem', text: 'What went wrong?', type: 'text', required: false },
        { id: 'again', text: 'Would you come again?', type: 'yes_no' },
      ],
    });
    this.promptAddSection('Instructions', { bullets: ['If the caller wants to speak to someone, offer a call back.'] });
    this.addSkill('datetime');
    this.defineTool({
      name: 'request_call_back',
      description: 'Use when the caller wants someone to call them.',
      handler: async (_args, _rawData, context) => {
        await this.records.save(context, { kind: 'call_back', data: { number: context.caller } });
        return 'Someone will call within a working day.';
      },
    });
  }

  override onComplete(answers: Answers, _score: number, { caller }: ToolContext): void {
    if (Number(answers.overall) <= 2 && caller) this.unhappyCallers.push(caller);
  }
}

export const agent = new RepairSurvey();

if (process.argv[1] === import.meta.filename) await agent.run();
