// A bicycle shop's front desk. After hours, or when nobody answers, it takes a message.
import { type CallerMessage, ReceptionistAgent } from 'swaigkit/prefabs';

export class FrontDesk extends ReceptionistAgent {
  constructor() {
    super({
      companyName: 'Harbour Cycles',
      timeZone: 'America/New_York',
      hours: { 'mon-fri': '9am-6pm', sat: '10am-4pm', 'Dec 25': 'closed' },
      departments: [
        { name: 'sales', description: 'New bicycles and orders', number: '+1 555 555 0123' },
        {
          name: 'workshop',
          description: 'Repairs and servicing',
          number: 'sip:workshop@pbx.example.com',
          hours: { weekdays: '08:00-12:00, 13:00-17:00' },
        },
      ],
    });
    this.promptAddSection('Directions', 'The shop is at 12 Quay Street, with parking behind it.');
    this.addSkill('datetime', { default_timezone: 'America/New_York' });
  }

  // The message is stored by now. This is the place to send it on, by email or to a chat channel.
  override onMessage({ department = 'anyone', callback_number }: CallerMessage): void {
    this.log.info('a message is waiting', { department, canCallBack: callback_number !== undefined });
  }
}

export const agent = new FrontDesk();

if (process.argv[1] === import.meta.filename) await agent.run();
