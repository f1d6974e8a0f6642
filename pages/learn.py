from jbcore.lesson.view import show_lesson
from jbcore.ui.navigation import open_page

open_page("The Jarque-Bera test in ten minutes")
show_lesson()
