"""Step 6: a small sample hides a gross departure, and a huge one exposes a trivial one."""
