"""The agent of bench/http/agent.mjs on SignalWire's Python SDK. Usage: serve_agent.py PORT [dynamic]"""
import sys

from signalwire import AgentBase, FunctionResult

agent = AgentBase(name="bench", route="/", basic_auth=("bench", "bench-password"), suppress_logs=True)
agent.add_skill("datetime")
agent.add_skill("math")
for title in ["Role", "Goal", "Tone", "Rules", "Closing"]:
    agent.prompt_add_section(title, body=f"{title} of the front desk.", bullets=["Be brief.", "Confirm numbers."])
for number in range(10):
    agent.define_tool(
        name=f"find_order_{number}",
        description="Use when the caller asks about an order.",
        parameters={"order": {"type": "string", "description": "The order number"}, "limit": {"type": "integer"}},
        handler=lambda args, raw: FunctionResult(f"Order {args['order']} ships tomorrow."),
    )


def for_tenant(query, body, headers, copy):
    copy.prompt_add_section("Tenant", body=f"You answer for {query.get('tenant')}.")
    copy.set_global_data({"tenant": query.get("tenant")})


if sys.argv[2:] == ["dynamic"]:
    agent.set_dynamic_config_callback(for_tenant)
agent.serve(host="127.0.0.1", port=int(sys.argv[1]))
