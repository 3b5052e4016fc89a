// Takes a repair booking, and passes it to the workshop once every detail is in.
import { z } from 'swaigkit';
import { type Answers, InfoGathererAgent } from 'swaigkit/prefabs';

const PRICES = { 'tune-up': 60, 'flat tyre': 15, brakes: 35 };

export class RepairBooking extends InfoGathererAgent {
  readonly bookings: Answers[] = [];

  constructor() {
    super({
      fields: [
        { name: 'name', prompt: 'What is your name?' },
        { name: 'job', prompt: 'What does your bicycle need?', type: 'choice', options: Object.keys(PRICES) },
        { name: 'day', prompt: 'Which day will you bring it in?', type: 'date', when: 'future' },
        { name: 'email', prompt: 'Where shall we send the receipt?', type: 'email', confirm: true, required: false },
      ],
      confirmationTemplate: 'Thank you, {name}. We have you down for {job} on {day}.',
    });
    this.promptAddSection('Instructions', { bullets: ['You take bookings for Spoke & Chain, a bicycle workshop.'] });
    this.addSkill('datetime');
    this.defineTool({
      name: 'get_price',
      description: 'Use when the caller asks what a job costs.',
      parameters: z.object({ job: z.enum(['tune-up', 'flat tyre', 'brakes']) }),
      handler: ({ job }) => `${PRICES[job]} dollars.`,
    });
  }

  override onComplete(answers: Answers): void {
    this.bookings.push(answers);
  }
}

export const agent = new RepairBooking();

if (process.argv[1] === import.meta.filename) await agent.run();
