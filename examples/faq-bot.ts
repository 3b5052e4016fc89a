// A shop's FAQ line, extended with a section, a skill, a tool and a hook.
import { FunctionResult, type ToolContext, z } from 'swaigkit';
import { FAQBotAgent, type FAQBotOptions } from 'swaigkit/prefabs';

const REPAIRS = new Map([[1042, 'ready to collect']]);

export class ShopFaq extends FAQBotAgent {
  constructor(options: FAQBotOptions = {}) {
    super({
      name: 'harbour-cycles',
      personality: 'You answer the phone at Harbour Cycles. You are warm and brief.',
      escalationNumber: '+15555550123',
      faqs: [
        {
          question: 'What are your opening hours?',
          alternatives: ['When do you close?', 'Are you open on Sunday?'],
          answer: 'We are open from nine to six, Monday to Saturday.',
        },
        {
          question: 'Can I return a bike?',
          alternatives: ['Can I get my money back?'],
          answer: 'Yes, within thirty days, with the receipt.',
        },
        { question: 'Do you hire out bikes?', keywords: ['rent'], answer: 'Yes, for twenty dollars a day.' },
      ],
      ...options,
    });
    this.promptAddSection('Repairs', 'For a bike that is in the workshop, ask for the ticket and call repair_status.');
    this.addSkill('datetime', { default_timezone: 'America/New_York' });
  }

  protected override defineTools(): void {
    this.defineTool({
      name: 'repair_status',
      description: 'Use when the caller asks whether their repair is done.',
      parameters: z.object({ ticket: z.number().int().describe('The number on the repair ticket') }),
      handler: ({ ticket }) => new FunctionResult(`That repair is ${REPAIRS.get(ticket) ?? 'not in our books'}.`),
    });
  }

  /** Asks the staff to ring back. */
  override async onUnanswered(question: string, context: ToolContext): Promise<void> {
    if (context.caller) await this.records.save(context, { kind: 'call_back', key: question, data: { question } });
    await super.onUnanswered(question, context);
  }
}

export const agent = new ShopFaq();

if (process.argv[1] === import.meta.filename) await agent.run();
