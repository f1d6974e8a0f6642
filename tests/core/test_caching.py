import threading

from jbcore.core.caching import computed_once


def test_a_class_arriving_together_computes_once():
    calls, gate = [], threading.Barrier(8)
    slow = computed_once(lambda n: calls.append(n) or threading.Event().wait(0.02))
    threads = [threading.Thread(target=lambda: (gate.wait(), slow(20))) for _ in range(8)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert calls == [20]
