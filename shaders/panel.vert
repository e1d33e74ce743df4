#version 330 core

// Fills the viewport with a strip of four vertices, and needs no buffer.

uniform vec4 span;  // the texels at the top left and bottom right corners

out vec2 place;

void main()
{
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    place = mix(span.xy, span.zw, corner);
    gl_Position = vec4(2.0 * corner.x - 1.0, 1.0 - 2.0 * corner.y, 0.0, 1.0);
}
