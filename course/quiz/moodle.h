#ifndef PAGESIM_COURSE_QUIZ_MOODLE_H_
#define PAGESIM_COURSE_QUIZ_MOODLE_H_

#include <span>
#include <string>

#include "course/quiz/quiz.h"

namespace pagesim {

// A file for Moodle's question bank. Each exercise is a question with embedded
// answers (a "cloze"). Exercises of the same number share a category, from
// which a Moodle quiz can draw one at random.
std::string AsMoodleXml(std::span<const Exercise> exercises);

}  // namespace pagesim

#endif  // PAGESIM_COURSE_QUIZ_MOODLE_H_
