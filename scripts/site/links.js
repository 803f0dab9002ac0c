// Where the parts of the site are, from its root.

export const lessonAddress = (notebook) => `course/lab/index.html?path=${notebook}`;

export const LINKS = {
  Laboratory: "index.html",
  Atlas: "atlas/index.html",
  Manual: "manual/index.html",
  API: "manual/api.html",
  Course: lessonAddress("01-tour.ipynb"),
};
