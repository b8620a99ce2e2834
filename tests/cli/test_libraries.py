"""Simulators written with SimPy, NumPy and pandas. Run it with a Python that has them."""
import re

import numpy
import pandas

import command

SURE = "--strategy fixed-runs --confidence 0.999999 --output e.json"


class Libraries(command.Case):
    def test_a_simpy_repair_shop_has_its_exact_risk_and_its_failing_run_replays(self):
        self.write("shop.py", """
            import random
            import simpy

            def shop(load):
                '''One busy period of a queue with one server, which ends early if four wait.'''
                env, run = simpy.Environment(), {"time": [0], "jobs": [1]}
                server, over = simpy.Resource(env), env.event()

                def count(change):
                    run["time"].append(env.now)
                    run["jobs"].append(run["jobs"][-1] + change)
                    if run["jobs"][-1] in (0, 4):
                        over.succeed()

                def job():
                    with server.request() as turn:
                        yield turn
                        yield env.timeout(random.expovariate(1))
                    count(-1)

                def arrivals():
                    while True:
                        env.process(job())
                        yield env.timeout(random.expovariate(load))
                        count(+1)

                env.process(arrivals())
                env.run(over)
                return run
        """)
        self.ask(f"estimate --python shop.py:shop --range load=0.5 --formula 'G jobs < 4' --budget 8000 {SURE}", 0)
        self.assert_covers("e.json", 14 / 15)  # the gambler's ruin
        self.ask("replay e.json --python shop.py:shop --output run.csv", 0, "fails")
        self.assertEqual(pandas.read_csv(self.folder / "run.csv").jobs.iloc[-1], 4)

    def test_numpy_is_seeded_however_it_is_used(self):
        self.write("early.py", """
            import numpy as np
            def legacy(): return np.random.rand() < 0.3
            def unseeded(): return (np.random.default_rng().random() < 0.6) & (np.random.default_rng().random() < 0.5)
            def seeded(seed): return np.float32(np.random.RandomState(seed).rand() * 0.6)
        """)
        self.write("late.py", """
            def lazy():
                import numpy
                return numpy.random.rand() * 0.6
        """)
        for target in ("early.py:legacy", "early.py:unseeded", "early.py:seeded", "late.py:lazy"):
            self.ask(f"estimate --python {target} --budget 2000 {SURE}", 0)
            self.assert_covers("e.json", 0.3)
            self.ask(f"audit --python {target} --count 30", 0)

    def test_a_run_s_first_generator_is_that_of_its_seed(self):
        self.write("sim.py", "import numpy\ndef draw(): return numpy.random.default_rng().random()")
        printed = self.ask(f"estimate --python sim.py:draw --budget 20 {SURE}", 0)
        seed = int(re.search(r"lowest answer: seed = (\d+)", printed)[1])
        self.assertEqual(numpy.random.default_rng(seed).random(), self.saved("e.json")["run"]["lowest"]["outcome"])

    def test_arrays_and_frames_are_signals_and_pandas_own_files_read_the_same(self):
        self.write("frames.py", """
            import numpy as np, pandas as pd
            frame = pd.DataFrame({"gap": [3.5, np.float32(1.5), -2], "on": [False, True, True], "mode": list("abc")})
            dates = pd.Timestamp("2024-03-31 01:59:59", tz="Europe/Berlin") + pd.to_timedelta([0, 0.5, 2], "s")
            def arrays(): return {"t": np.array([0, 0.5, 2]), "gap": frame.gap.values, "on": np.arange(3) > 0}
            def column(): return frame.assign(time=[0, 0.5, 2])
            def index(): return frame.set_axis([0, 0.5, 2])
            def named(): return frame.assign(step=[0, 1, 2]).set_axis(pd.Index([0, 0.5, 2], name="Time"))
            def rows(): return frame[frame.on]
            def dated(): return frame.set_axis(dates)
            def naive(): return frame.set_axis(dates.tz_convert(None))
            def elapsed(): return frame.set_axis(dates - dates[0])
        """)
        names = {}
        exec(self.read("frames.py"), names)
        formula = "--formula '(G[0,1.9] gap > 0) & (F[0,0.5] on) & F[2,2] gap < -1.25'"
        self.ask(f"estimate --python frames.py:rows {formula}", 3, "none is called time")
        for name in ("arrays", "column", "index", "named", "dated", "naive", "elapsed"):
            self.ask(f"estimate --python frames.py:{name} {formula} --robustness --budget 2 {SURE}", 0)
            self.assertEqual(self.saved("e.json")["value"], 0.75)
            for options in ({}, {"sep": ";", "decimal": ","}, {"sep": "\t", "encoding": "utf-16"}):
                pandas.DataFrame(names[name]()).to_csv(self.folder / "run.csv", **options)
                self.ask(f"check {formula} run.csv", 0, "robustness 0.75")


command.main()
