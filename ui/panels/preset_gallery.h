// Makes the list of presets show what each one does to a close-up of the frame on screen.
#pragma once

#include <QComboBox>
#include <QStyledItemDelegate>
#include <map>
#include <stop_token>

#include "ui/model/workspace.h"

namespace whet::ui {

class PresetGallery : public QStyledItemDelegate {
 public:
  // `presets` owns it. Each item's data is its index on the shelf.
  PresetGallery(Workspace& workspace, QComboBox& presets);
  ~PresetGallery() override { trials_.request_stop(); }

  void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
  QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override;

  // By index on the shelf. They arrive one by one after the list opens.
  const std::map<std::size_t, ScreenImage>& close_ups() const { return close_ups_; }

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  QSize close_up_size() const;
  void try_presets();

  Workspace& workspace_;
  QAbstractItemView& list_;
  std::map<std::size_t, ScreenImage> close_ups_;
  std::stop_source trials_;
};

}  // namespace whet::ui
