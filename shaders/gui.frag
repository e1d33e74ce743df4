#version 330 core

uniform sampler2D letters;

in vec2 place;
in vec4 paint;
out vec4 colour;

void main()
{
    colour = vec4(paint.rgb, paint.a * texture(letters, place).r);
}
