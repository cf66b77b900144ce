"""The key `briefing`: what is expected, whether a limit will be passed, and what prevents that."""
