namespace AgentEpi.Deterministic.Ode;

/// <summary>
/// The Runge-Kutta pair of Dormand and Prince, of orders 5 and 4, with its interpolant. Steps are chosen with square
/// roots alone, which are the same to the bit on every platform.
/// </summary>
internal sealed class DormandPrince
{
    private const double Tolerance = 2e-9;

    private readonly OdeModel model;
    private readonly double[] k2,
        k3,
        k4,
        k5,
        k6,
        trial,
        bulge;
    private double[] k1,
        k7,
        start,
        end;
    private double proposedDays = 0.05,
        stepDays;

    public DormandPrince(OdeModel model)
    {
        this.model = model;
        double[] Vector() => new double[model.Size];
        (k1, k2, k3, k4, k5, k6, k7) = (Vector(), Vector(), Vector(), Vector(), Vector(), Vector(), Vector());
        (trial, bulge, start, end) = (Vector(), Vector(), Vector(), model.InitialState());
    }

    /// <summary>Where the last step began.</summary>
    public double From { get; private set; }

    public double Day { get; private set; }

    public double[] State => end;

    public double[] SlopesBefore => k1;

    public double[] SlopesAfter => k7;

    /// <summary>Takes the slopes afresh, as it must at the start and after a jump in the equations.</summary>
    public void Restart() => model.Slopes(Day, end, k7);

    /// <summary>Takes one step, which ends at <paramref name="limit"/> or before it.</summary>
    public void Step(double limit)
    {
        (start, end, k1, k7, From) = (end, start, k7, k1, Day);
        double error;
        do
        {
            bool isLast = proposedDays >= limit - From;
            (stepDays, Day) = isLast ? (limit - From, limit) : (proposedDays, From + proposedDays);
            error = Try(stepDays, lastInstant: Math.BitDecrement(limit));
            double growth = error < 1e-4 ? 4 : Math.Max(0.2, 0.85 / Math.Sqrt(Math.Sqrt(error)));
            proposedDays = isLast && error <= 1 ? Math.Max(proposedDays, stepDays * growth) : stepDays * growth;
        } while (error > 1);

        for (int i = 0; i < end.Length; i++)
        {
            // A number of cases that rounding took below zero would grow into nonsense in a later wave.
            end[i] = Math.Max(0, end[i]);
            bulge[i] =
                stepDays
                * (
                    (-12715105075.0 / 11282082432 * k1[i])
                    + (87487479700.0 / 32700410799 * k3[i])
                    - (10690763975.0 / 1880347072 * k4[i])
                    + (701980252875.0 / 199316789632 * k5[i])
                    - (1453857185.0 / 822651844 * k6[i])
                    + (69997945.0 / 29380423 * k7[i])
                );
        }
    }

    /// <summary>The state at an instant within the last step. It is overwritten by the next call.</summary>
    public double[] At(double day)
    {
        double done = (day - From) / stepDays,
            left = 1 - done;
        for (int i = 0; i < trial.Length; i++)
        {
            double change = end[i] - start[i],
                early = (stepDays * k1[i]) - change;
            double late = change - (stepDays * k7[i]) - early;
            trial[i] = start[i] + (done * (change + (left * (early + (done * (late + (left * bulge[i])))))));
        }

        return trial;
    }

    /// <summary>Returns the error as a multiple of what is allowed.</summary>
    private double Try(double h, double lastInstant)
    {
        double[] y = start,
            at = trial;
        for (int i = 0; i < y.Length; i++)
        {
            at[i] = y[i] + (h * 0.2 * k1[i]);
        }

        model.Slopes(From + (0.2 * h), at, k2);
        for (int i = 0; i < y.Length; i++)
        {
            at[i] = y[i] + (h * ((3.0 / 40 * k1[i]) + (9.0 / 40 * k2[i])));
        }

        model.Slopes(From + (0.3 * h), at, k3);
        for (int i = 0; i < y.Length; i++)
        {
            at[i] = y[i] + (h * ((44.0 / 45 * k1[i]) - (56.0 / 15 * k2[i]) + (32.0 / 9 * k3[i])));
        }

        model.Slopes(From + (0.8 * h), at, k4);
        for (int i = 0; i < y.Length; i++)
        {
            at[i] =
                y[i]
                + (
                    h
                    * (
                        (19372.0 / 6561 * k1[i])
                        - (25360.0 / 2187 * k2[i])
                        + (64448.0 / 6561 * k3[i])
                        - (212.0 / 729 * k4[i])
                    )
                );
        }

        model.Slopes(From + (8.0 / 9 * h), at, k5);
        for (int i = 0; i < y.Length; i++)
        {
            at[i] =
                y[i]
                + (
                    h
                    * (
                        (9017.0 / 3168 * k1[i])
                        - (355.0 / 33 * k2[i])
                        + (46732.0 / 5247 * k3[i])
                        + (49.0 / 176 * k4[i])
                        - (5103.0 / 18656 * k5[i])
                    )
                );
        }

        // A jump in contacts at the limit belongs to the next step.
        double to = Math.Min(Day, lastInstant);
        model.Slopes(to, at, k6);
        for (int i = 0; i < y.Length; i++)
        {
            end[i] =
                y[i]
                + (
                    h
                    * (
                        (35.0 / 384 * k1[i])
                        + (500.0 / 1113 * k3[i])
                        + (125.0 / 192 * k4[i])
                        - (2187.0 / 6784 * k5[i])
                        + (11.0 / 84 * k6[i])
                    )
                );
        }

        model.Slopes(to, end, k7);
        double worst = 0,
            floor = model.Active(y) + 1e-100;
        for (int i = 0; i < y.Length; i++)
        {
            double error =
                (71.0 / 57600 * k1[i])
                - (71.0 / 16695 * k3[i])
                + (71.0 / 1920 * k4[i])
                - (17253.0 / 339200 * k5[i])
                + (22.0 / 525 * k6[i])
                - (1.0 / 40 * k7[i]);
            worst = Math.Max(worst, Math.Abs(error) / (y[i] + floor));
        }

        return double.IsNaN(worst) ? double.PositiveInfinity : h * worst / Tolerance;
    }
}
