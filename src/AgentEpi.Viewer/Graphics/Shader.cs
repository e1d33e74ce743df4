using Silk.NET.OpenGL;

namespace AgentEpi.Viewer.Graphics;

/// <summary>A program made of two files from shaders/. Like all that OpenGL holds, it ends with its context.</summary>
internal sealed class Shader
{
    private readonly GL gl;
    private readonly uint program;

    public Shader(GL gl, string vertexFile, string fragmentFile)
    {
        (this.gl, program) = (gl, gl.CreateProgram());
        string log = Attach(ShaderType.VertexShader, vertexFile) + Attach(ShaderType.FragmentShader, fragmentFile);
        gl.LinkProgram(program);
        if (gl.GetProgram(program, ProgramPropertyARB.LinkStatus) == 0)
        {
            throw new RunFailedException(
                $"The graphics driver refused {vertexFile} with {fragmentFile}: {log}{gl.GetProgramInfoLog(program)}"
            );
        }
    }

    public int this[string uniform] => gl.GetUniformLocation(program, uniform);

    public void Use() => gl.UseProgram(program);

    private string Attach(ShaderType type, string file)
    {
        using var source = new StreamReader(typeof(Shader).Assembly.GetManifestResourceStream($"shaders/{file}")!);
        uint shader = gl.CreateShader(type);
        gl.ShaderSource(shader, source.ReadToEnd());
        gl.CompileShader(shader);
        gl.AttachShader(program, shader);
        return gl.GetShaderInfoLog(shader);
    }
}
