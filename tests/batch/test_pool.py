from defint.batch import pool
from defint.batch.rows import Row, Settings


def test_an_old_worker_is_replaced_and_no_row_is_lost(monkeypatch):
    monkeypatch.setattr(pool, "_ROWS_IN_A_LIFE", 2)
    workers = pool.Pool(Settings(timeout=60))
    try:
        values, processes = [], []
        for n in (1, 2, 3):
            values.append(workers.run(Row(n, integrand=f"{n}*exp(-t)")).value)
            processes += [worker.process.pid for worker in workers._idle]
    finally:
        workers.close()
    assert values == ["1", "2", "3"] and len(set(processes)) == len(processes) == 2
