"""A PyOpenGL program. It writes the renderer's name and its picture (PPM) to stdout."""

import sys

from OpenGL import GL, GLU, GLUT

SIZE = 200

GLUT.glutInit()
GLUT.glutInitDisplayMode(GLUT.GLUT_RGB | GLUT.GLUT_DOUBLE | GLUT.GLUT_DEPTH)
GLUT.glutInitWindowSize(SIZE, SIZE)
GLUT.glutCreateWindow(b"scene")

GL.glClearColor(0.1, 0.2, 0.4, 1)
GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
for capability in (GL.GL_DEPTH_TEST, GL.GL_LIGHTING, GL.GL_LIGHT0, GL.GL_COLOR_MATERIAL):
    GL.glEnable(capability)
GL.glMatrixMode(GL.GL_PROJECTION)
GLU.gluPerspective(40, 1, 1, 20)
GL.glMatrixMode(GL.GL_MODELVIEW)
GLU.gluLookAt(2, 2, 4, 0, 0, 0, 0, 1, 0)
GL.glColor3f(1, 0.5, 0)
GLUT.glutSolidTorus(0.3, 1, 24, 48)
GL.glColor3f(0.2, 0.9, 0.4)
GLU.gluSphere(GLU.gluNewQuadric(), 0.8, 32, 32)

pixels = GL.glReadPixels(0, 0, SIZE, SIZE, GL.GL_RGB, GL.GL_UNSIGNED_BYTE)
sys.stdout.buffer.write(b"%s\nP6 %d %d 255\n%s" % (GL.glGetString(GL.GL_RENDERER), SIZE, SIZE, pixels))
