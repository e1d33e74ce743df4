namespace AgentEpi.Numerics;

/// <summary>The triangular root L of a small positive definite matrix.</summary>
/// <remarks>MathNet's refuses a singular matrix, which a fit meets whenever the data cannot tell keys apart.</remarks>
internal sealed class Cholesky
{
    private readonly double[,] root;
    private readonly int size;

    /// <summary>Reads the lower triangle only.</summary>
    public Cholesky(double[,] matrix)
    {
        size = matrix.GetLength(0);
        root = new double[size, size];
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double rest = matrix[row, column];
                for (int inner = 0; inner < column; inner++)
                {
                    rest -= root[row, inner] * root[column, inner];
                }

                // Rounding can take the pivot of a nearly singular matrix below zero.
                root[row, column] =
                    column < row
                        ? rest / root[column, column]
                        : Math.Sqrt(Math.Max(rest, (1e-15 * matrix[row, row]) + 1e-200));
            }
        }
    }

    /// <summary>The sum of first × second × weight.</summary>
    public static double Product(double[] first, double[] second, double[] weights)
    {
        double sum = 0;
        for (int index = 0; index < first.Length; index++)
        {
            sum += first[index] * second[index] * weights[index];
        }

        return sum;
    }

    public double[] Solve(double[] values) => SolveUpper(SolveLower(values));

    /// <summary>L⁻¹ × values, which makes draws with this covariance independent.</summary>
    public double[] SolveLower(double[] values)
    {
        double[] result = [.. values];
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < row; column++)
            {
                result[row] -= root[row, column] * result[column];
            }

            result[row] /= root[row, row];
        }

        return result;
    }

    /// <summary>L⁻ᵀ × values, which gives independent draws the inverse of this matrix as their covariance.</summary>
    public double[] SolveUpper(double[] values)
    {
        double[] result = [.. values];
        for (int row = size - 1; row >= 0; row--)
        {
            for (int column = row + 1; column < size; column++)
            {
                result[row] -= root[column, row] * result[column];
            }

            result[row] /= root[row, row];
        }

        return result;
    }

    /// <summary>L × values, which gives independent draws this matrix as their covariance.</summary>
    public double[] Times(double[] values) =>
        [
            .. Enumerable
                .Range(0, size)
                .Select(row => Enumerable.Range(0, row + 1).Sum(column => root[row, column] * values[column])),
        ];
}
